#include "present/screen_result.hpp"

#include "core/base/text.hpp"

namespace marklab {

std::vector<ScreenedMark> ScreenResult::best(std::size_t most, bool of_controls) const {
  std::vector<ScreenedMark> rows;
  for (const ScreenedMark& row : findings.ranking) {
    if (rows.size() < most && row.failure.empty() && is_control(row) == of_controls) rows.push_back(row);
  }
  return rows;
}

ScreenCounts ScreenResult::counts() const {
  ScreenCounts counts;
  std::vector<std::string> kinds;
  for (const ScreenedMark& row : findings.ranking) {
    if (!is_control(row)) {
      ++(row.failure.empty() ? counts.tested : counts.untested);
      counts.found += row.passes ? 1 : 0;
    } else if (row.failure.empty()) {
      const std::size_t kind = place_in(kinds, mark_of(row).control);
      if (kind == counts.controls.size()) counts.controls.push_back({kinds[kind]});
      for (ControlCount* count : {&counts.controls[kind], &counts.all_controls}) {
        ++count->tested;
        count->passing += row.passes ? 1 : 0;
      }
    }
  }
  return counts;
}

ResultProvenance provenance_of(const ScreenResult& result) {
  ResultProvenance provenance{.seed = result.plan.seed,
                              .settings = {{"size", result.data.size},
                                           {"permutations", std::to_string(result.findings.shuffles)},
                                           {"alpha", exact_number(result.plan.alpha)}}};
  for (const SubsetFailure& failure : result.left_out)
    provenance.failures.push_back({.subset = failure.subset, .reason = failure.reason});
  for (const ScreenedMark& row : result.findings.ranking) {
    if (!row.failure.empty()) provenance.failures.push_back({.mark = result.mark_of(row).name, .reason = row.failure});
  }
  return provenance;
}

}  // namespace marklab
