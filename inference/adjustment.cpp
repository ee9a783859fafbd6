#include "inference/adjustment.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace marklab {
namespace {

std::vector<std::size_t> rising_order(std::span<const double> values) {
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) { return values[a] < values[b]; });
  return order;
}

}  // namespace

std::vector<double> holm(std::span<const double> p_values, std::size_t tried) {
  std::vector<double> adjusted(p_values.size());
  double so_far = 0;
  for (const std::size_t k : rising_order(p_values)) {
    adjusted[k] = so_far = std::clamp(static_cast<double>(tried--) * p_values[k], so_far, 1.0);
  }
  return adjusted;
}

std::vector<double> benjamini_hochberg(std::span<const double> p_values, std::size_t tried) {
  const auto order = rising_order(p_values);
  std::vector<double> adjusted(p_values.size());
  double so_far = 1;
  for (std::size_t rank = order.size(); rank > 0; --rank) {
    const std::size_t k = order[rank - 1];
    adjusted[k] = so_far = std::min(so_far, static_cast<double>(tried) / static_cast<double>(rank) * p_values[k]);
  }
  return adjusted;
}

void adjust_over_marks(std::span<MarkTest* const> tests) {
  std::map<std::pair<std::string, Weighting>, std::vector<MarkTest*>> families;
  // Numbers and categories have different statistics, and each still counts as one of the marks that were tried.
  std::set<std::size_t> tried;
  for (MarkTest* test : tests) {
    if (!test->failure.empty()) continue;
    families[{test->statistic.name, test->weighting}].push_back(test);
    tried.insert(test->mark);
  }
  for (const auto& [name, family] : families) {
    std::vector<double> p_values(family.size());
    std::transform(family.begin(), family.end(), p_values.begin(),
                   [](const MarkTest* test) { return test->envelope.p_value; });
    const auto familywise = holm(p_values, tried.size());
    const auto discoveries = benjamini_hochberg(p_values, tried.size());
    for (std::size_t k = 0; k < family.size(); ++k) {
      family[k]->p_holm = familywise[k];
      family[k]->p_fdr = discoveries[k];
    }
  }
}

}  // namespace marklab
