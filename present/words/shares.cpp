#include "present/words/shares.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/statistics/statistics.hpp"
#include "inference/groups/category_shares.hpp"

namespace marklab {

std::string caveat_about_shares(const Statistic& statistic) {
  if (statistic.type == nullptr || !statistic.type->follows_shares) return "";
  return fmt::format(
      "The curves of {} differ whenever the shares of its categories do, even if they are arranged in the same way. "
      "To compare the arrangement alone, use {}.",
      quote(statistic.name), spelt("statistic", "k-cross" + statistic.name.substr(statistic.name.find(':'))));
}

std::vector<std::string> doubts_about_shares(const ComparisonResult& result) {
  // Equal shares should seldom get a warning. But where the test rejects, weaker evidence is worth telling.
  constexpr double kLevel = 0.01;
  constexpr double kLevelAfterRejection = 0.1;
  const auto& groups = result.experiment.groups;
  std::vector<std::string> warnings;
  for (const MarkTest& test : result.tests) {
    const auto found = clearest_share_difference(result.experiment, test);
    if (!found || found->p_value > (test.envelope.rejected ? kLevelAfterRejection : kLevel)) continue;
    place_in(warnings, fmt::format("The groups differ in their shares of {}: {} makes up {}% of the points in {}, and "
                                   "{}% in {}. {}",
                                   quote(result.marks_of(test).label()), quote(found->category),
                                   rounded(100 * found->shares[0], 3), quote(groups[found->groups[0]]),
                                   rounded(100 * found->shares[1], 3), quote(groups[found->groups[1]]),
                                   caveat_about_shares(test.statistic)));
  }
  return warnings;
}

}  // namespace marklab
