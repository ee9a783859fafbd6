#include "present/words/hypothesis.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "inference/groups/group_test.hpp"

namespace marklab {

std::string describe_hypothesis(const std::vector<std::string>& groups, const std::string& reference,
                                Alternative alternative) {
  const bool is_two_sided = alternative == Alternative::kTwoSided;
  const char* relation = alternative == Alternative::kGreater ? "lies above" : "lies below";
  if (is_two_sided) relation = "differs from";
  const auto contrasts = contrasts_among(groups, reference);
  if (contrasts.size() == 1 || !reference.empty())
    return fmt::format("whether the curve of {} {} that of {}",
                       contrasts.size() == 1 ? quote(groups[contrasts[0].first]) : "any other group", relation,
                       quote(groups[contrasts[0].second]));
  if (is_two_sided) return "whether the curves of any two groups differ";
  std::vector<std::string> names(groups.size());
  std::transform(groups.begin(), groups.end(), names.begin(), [](const std::string& name) { return quote(name); });
  return fmt::format("whether the curve of any group {} that of a later group, in the order {}", relation, join(names));
}

}  // namespace marklab
