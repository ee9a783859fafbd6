#pragma once

// Several marks can be tested as one: a pair of marks, of which the second is taken at the other point of each pair of
// points, or a joint mark, which is a vector, a curve or a composition.

#include <optional>
#include <vector>

#include "core/choices.hpp"
#include "core/pattern.hpp"

namespace marklab {

/// The part of a plan that says whether and how the marks are taken as one joint mark.
struct JointPlan {
  std::optional<Joint> kind;  ///< Without a kind, each mark is tested by itself.
  std::vector<double> at;     ///< The times at which the components of a curve were measured.
  double pseudocount = 0;
};

/// Returns the marks that are tested: one joint mark, or each mark against each of `against`, or else the marks as they
/// are. Throws InputError if they cannot form the joint mark, and Untestable if a composition has a part that is not
/// above 0.
std::vector<Marks> combine_marks(std::vector<Marks> marks, const std::vector<Marks>& against, const JointPlan& joint);

}  // namespace marklab
