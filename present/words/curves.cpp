#include "present/words/curves.hpp"

#include <algorithm>

#include "core/base/spelling.hpp"
#include "present/curve_list.hpp"
#include "present/data/text_table.hpp"
#include "present/words/methods.hpp"

namespace marklab {
namespace {

/// Returns a row for each curve, with its values at a few distances.
TextTable curve_overview(const std::vector<Curve>& curves, const std::vector<double>& r) {
  std::vector<std::size_t> shown;
  for (const std::size_t divisor : {16, 8, 4, 2, 1}) shown.push_back((r.size() - 1) / divisor);
  shown.erase(std::unique(shown.begin(), shown.end()), shown.end());
  TextTable table{{{"Function"}, {"Mark"}, {"Statistic"}, {"Weighting"}}};
  for (const std::size_t k : shown) table.columns.push_back({"r = " + rounded(r[k], 3), true});
  for (const Curve& curve : curves) {
    auto& row =
        table.rows.emplace_back(std::vector{curve.function, curve.mark, curve.statistic, name_of(curve.weighting)});
    for (const std::size_t k : shown) row.push_back(std::isnan(curve.values[k]) ? "-" : rounded(curve.values[k]));
  }
  std::string& note = table.notes.emplace_back(spelt("format", "csv") + " gives every distance.");
  if (std::any_of(curves.begin(), curves.end(),
                  [](const Curve& each) { return each.function == name_of(Function::kPairCorrelation); }))
    note +=
        " Pairs beyond r_max are left out, so a pair correlation that is not normalised globally falls to half its "
        "true value at r_max.";
  return table;
}

}  // namespace

std::string curves_text(const PatternResult& result) {
  return wrap(describe_data(result.data)) + '\n' + to_plain(curve_overview(listed_curves(result), result.r)) + '\n' +
         wrap("Settings: " + describe_methods(result).text());
}

}  // namespace marklab
