#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/envelope/curve_set.hpp"
#include "core/nulls/trend.hpp"
#include "core/pattern.hpp"
#include "core/settings.hpp"
#include "core/simd/kernels.hpp"

namespace marklab {

/// A number for each point, in a form that keeps its digits in single precision.
using Codes = std::shared_ptr<const std::vector<float>>;

/// How the shared pair loop computes one statistic of one mark: the curve is offset + factor * the mean of a term.
struct TestFunction {
  Codes codes;
  simd::Term term;
  double offset = 0;
  double factor = 1;
  double normaliser = 1;               ///< What the mean of the test function was divided by.
  double typical_size = 0;             ///< Of a term that can cancel.
  bool ordered = false;                ///< The term is not symmetric.
  bool centres_locally = false;        ///< Schlather's: the squared mean code at each distance is taken off.
  Codes lookup;                        ///< Owns what `term.lookup` points to.
  std::shared_ptr<const Trend> trend;  ///< If set, the codes are its residuals, and each shuffle is fitted anew.
};

/// Makes the functions for one mark, whose statistics share what they can.
class Recipes {
 public:
  /// With `surfaces`, the statistics are of the residuals from the mark's trend.
  Recipes(Marks marks, std::shared_ptr<const TrendSurfaces> surfaces)
      : marks_(std::move(marks)), surfaces_(std::move(surfaces)) {}

  /// Throws Untestable if this mark has no such statistic.
  TestFunction of(const Statistic& statistic);

  /// The fitted trend, once a function has needed it.
  [[nodiscard]] const Trend* trend() const { return trend_.get(); }

 private:
  TestFunction of_residuals(StatisticKind kind);
  TestFunction of_moments(StatisticKind kind);
  [[nodiscard]] TestFunction of_categories(const Statistic& statistic) const;

  Marks marks_;
  std::shared_ptr<const TrendSurfaces> surfaces_;
  std::shared_ptr<const Trend> trend_;
  Codes standardised_;
};

}  // namespace marklab
