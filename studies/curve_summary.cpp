#include "studies/curve_summary.hpp"

#include <fmt/format.h>

#include "core/base/memory.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "core/formula/formula.hpp"
#include "studies/summary.hpp"
#include "studies/tested_functions.hpp"

namespace marklab {
namespace {

/// `values[k]` holds the finite values of the replicates at distance k.
CurveSummary summarise_rate(const Design& design, std::size_t index, std::vector<std::vector<double>> values) {
  const Rate& rate = design.rates[index];
  const Cell& cell = design.cells[rate.cell];
  std::optional<Formula> truth;
  if (!cell.truth.empty()) truth.emplace(cell.truth, Vocabulary{{"r"}, design.parameters_of(cell)});
  CurveSummary summary{index, distance_grid(rate.r_max, rate.r_count)};
  for (std::size_t k = 0; k < rate.r_count; ++k) {
    std::vector<double>& here = values[k];
    std::sort(here.begin(), here.end());
    const auto count = static_cast<double>(here.size());
    if (here.empty()) here.push_back(kNaN);
    const double wanted = summary.truth.emplace_back(truth ? (*truth)(std::span(summary.r).subspan(k, 1)) : kNaN);
    double squares = 0;
    for (const double value : here) squares += square(value - wanted);
    summary.replicates.push_back(count);
    summary.mean.push_back(mean(here));
    summary.sd.push_back(count > 1 ? std::sqrt(variance(here)) : kNaN);
    summary.low.push_back(quantile(here, 0.025));
    summary.high.push_back(quantile(here, 0.975));
    summary.bias.push_back(summary.mean.back() - wanted);
    summary.rmse.push_back(std::sqrt(squares / count));
  }
  return summary;
}

bool has_truth(const Design& design) {
  return std::any_of(design.cells.begin(), design.cells.end(), [](const Cell& cell) { return !cell.truth.empty(); });
}

double standard_error(const CurveSummary& curve, std::size_t k) { return curve.sd[k] / std::sqrt(curve.replicates[k]); }

}  // namespace

std::vector<CurveSummary> summarise_curves(const ResultsFile& file) {
  // The values that are held at once get at most this many bytes, and a quarter of the memory. With less, the file
  // would be read more often.
  constexpr double kMostBytesHeld = 5e8;
  constexpr double kMemoryDivisor = 4;
  // A vector that grows can take twice the room of its values.
  constexpr double kBytesPerValue = 2 * sizeof(double);
  const Design& design = file.design();
  std::vector<CurveSummary> summaries;
  // Quantiles need all values, so the file is read for as many rates at a time as memory comfortably holds.
  for (std::size_t first = 0, end = 0; design.keep_curves && first < design.rates.size(); first = end) {
    std::vector<std::vector<std::vector<double>>> values;
    for (double bytes = 0;
         end < design.rates.size() && bytes < std::min(kMostBytesHeld, usable_memory() / kMemoryDivisor); ++end) {
      bytes += kBytesPerValue * design.replicates *
               static_cast<double>(values.emplace_back(design.rates[end].r_count).size());
    }
    file.read([&](const Record& record) {
      for (std::size_t rate = design.cells[record.cell].first_rate; const TestRecord& test : record.tests) {
        for (std::size_t k = 0; rate >= first && rate < end && k < test.curve.size(); ++k) {
          if (std::isfinite(test.curve[k])) values[rate - first].at(k).push_back(test.curve[k]);
        }
        ++rate;
      }
    });
    for (std::size_t rate = first; rate < end; ++rate) {
      if (design.rates[rate].has_curve())
        summaries.push_back(summarise_rate(design, rate, std::move(values[rate - first])));
    }
  }
  return summaries;
}

DataTable curve_summary_rows(const Design& design, const std::vector<CurveSummary>& curves) {
  const bool shows_truth = has_truth(design);
  DataTable table;
  for (const CurveSummary& curve : curves) {
    for (std::size_t k = 0; k < curve.r.size(); ++k) {
      Fields row{{"r", curve.r[k]},      {"replicates", curve.replicates[k]}, {"mean", curve.mean[k]},
                 {"sd", curve.sd[k]},    {"mc_se", standard_error(curve, k)}, {"q025", curve.low[k]},
                 {"q975", curve.high[k]}};
      if (shows_truth) row = row + Fields{{"bias", curve.bias[k]}, {"rmse", curve.rmse[k]}, {"truth", curve.truth[k]}};
      table.add_row(rate_row(design, design.rates[curve.rate], row));
    }
  }
  return table;
}

TextTable curve_summary_table(const Design& design, const std::vector<CurveSummary>& curves) {
  TextTable table = rate_table(
      design,
      {{"r", true}, {"Curves", true}, {"Mean", true}, {"SE", true}, {"SD", true}, {"Bias", true}, {"RMSE", true}});
  const std::size_t measure = design.parameters.size() + 2;
  // The variants and weightings of one statistic get neighbouring rows at each distance, since a reader compares them.
  std::map<std::tuple<std::size_t, std::string, std::string>, std::size_t> blocks;
  std::multimap<std::pair<std::size_t, std::size_t>, std::vector<std::string>> rows;
  for (const CurveSummary& curve : curves) {
    const Rate& rate = design.rates[curve.rate];
    const std::size_t block =
        blocks.try_emplace({rate.cell, rate.measure, rate.statistic}, blocks.size()).first->second;
    const std::size_t last = curve.r.size() - 1;
    std::size_t distances_shown = 0;
    for (const double place :
         distinct({std::ceil(static_cast<double>(last) / 4), std::ceil(static_cast<double>(last) / 2),
                   std::ceil(0.8 * static_cast<double>(last))})) {
      const auto k = static_cast<std::size_t>(place);
      auto& row = rows.emplace(std::pair(block, distances_shown++), rate_labels(design, rate))->second;
      row[measure] = row[measure] == "power" ? "" : "null";
      // Every number in the row is rounded at the second digit of the standard error.
      const double error = standard_error(curve, k);
      const int decimals = error > 0 ? std::clamp(1 - static_cast<int>(std::floor(std::log10(error))), 0, 12) : 4;
      const auto shown = [&](double value) { return std::isnan(value) ? "" : fmt::format("{:.{}f}", value, decimals); };
      row.insert(row.end(), {rounded(curve.r[k], 3), fmt::format("{:.0f}", curve.replicates[k]), shown(curve.mean[k]),
                             shown(error), shown(curve.sd[k]), shown(curve.bias[k]), shown(curve.rmse[k])});
    }
  }
  for (auto& row : rows) table.rows.push_back(std::move(row.second));
  // A weighting or a statistic that all rows share moves from its column into the note.
  std::string common;
  for (const std::size_t k : {measure + 2, measure + 1}) {
    if (table.rows.empty() ||
        std::any_of(table.rows.begin(), table.rows.end(), [&](const auto& row) { return row[k] != table.rows[0][k]; }))
      continue;
    common += " " + table.rows[0][k];
    for (auto& row : table.rows) row[k].clear();
  }
  drop_blank_columns(table);
  table.notes.push_back(fmt::format(
      "Each row summarises the{} curves that are defined at the distance r (seed {}). SD is their standard deviation, "
      "and SE is the Monte Carlo standard error of their mean{}. To see every distance, ask for the summary with {} "
      "and {}.",
      common, design.seed, has_truth(design) ? " and of its bias. RMSE is their root mean squared error" : "",
      spelt("curves", "true"), spelt("format", "csv")));
  if (const auto functions = describe_tested_functions(design); !functions.empty())
    table.notes.push_back(join(functions, " "));
  return table;
}

}  // namespace marklab
