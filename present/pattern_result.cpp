#include "present/pattern_result.hpp"

#include "core/base/error.hpp"
#include "inference/diagnostics.hpp"

namespace marklab {

PatternResult with_data(Result found, Dataset data) {
  if (found.has_only_failures())
    fail<Untestable>("mark {}: {}", quote(mark_label(data.pattern, found.tests[0])), found.tests[0].failure);
  add_doubts(data.pattern, data.has_fitted_space, found);
  return {std::move(found), std::move(data)};
}

}  // namespace marklab
