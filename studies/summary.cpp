#include "studies/summary.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/write/result_json.hpp"

namespace marklab {
namespace {

constexpr double kZ = 1.959963984540054;

/// Inhomogeneous less homogeneous, over the replicates that have both.
Estimate paired_difference(const RateTally& rate) {
  if (rate.paired == 0) return {};
  const auto count = static_cast<double>(rate.paired);
  const double gain = static_cast<double>(rate.only_this) / count;
  const double loss = static_cast<double>(rate.only_twin) / count;
  const double error = std::sqrt(std::max(0.0, gain + loss - square(gain - loss)) / count);
  // Half a replicate more in each of the four outcomes keeps the interval from shrinking to a point.
  const double centre = (gain - loss) * count / (count + 2);
  const double half = kZ * std::sqrt((((gain + loss) * count + 1) / (count + 2) - square(centre)) / (count + 2));
  return {gain - loss, error, std::max(-1.0, centre - half), std::min(1.0, centre + half)};
}

/// Whether the two rates differ by no more than Monte Carlo error: Newcombe's 95% interval for the difference holds 0.
bool agrees_with_published(const Rate& rate, const Estimate& own) {
  const auto trials = static_cast<double>(rate.published_replicates);
  const Estimate theirs = estimate_share(rate.published * trials, trials);
  const Estimate& lower = own.value < theirs.value ? own : theirs;
  const Estimate& higher = own.value < theirs.value ? theirs : own;
  return higher.value - lower.value <= std::hypot(lower.high - lower.value, higher.value - higher.low);
}

std::string percent(const Estimate& estimate, bool interval) {
  if (std::isnan(estimate.value)) return "-";
  // Enough decimals to show the error.
  const int decimals = estimate.error > 0
                           ? std::clamp(static_cast<int>(std::ceil(-std::log10(200 * estimate.error))), 1, 5)
                           : (estimate.high - estimate.low < 0.001 ? 3 : 1);
  const auto shown = [&](double share) { return fmt::format("{:.{}f}", 100 * share, decimals); };
  if (!interval && estimate.error > 0) return shown(estimate.value) + " ± " + shown(estimate.error);
  return fmt::format("{} ({}, {})", shown(estimate.value), shown(estimate.low), shown(estimate.high));
}

std::vector<std::string> labels_of(const Design& design, const Rate& rate) {
  std::vector labels{design.cells[rate.cell].scenario};
  for (const double value : design.cells[rate.cell].values) labels.push_back(exact_number(value));
  labels.push_back(rate.variant);
  return labels;
}

std::vector<std::string> summary_notes(const Tally& tally, bool intervals) {
  const Design& design = tally.design();
  std::vector<std::string> notes;
  if (!tally.complete()) notes.push_back(describe_partial(tally));
  std::set<double> levels;
  std::map<std::string, std::uint64_t> failures;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    levels.insert(design.rates[k].alpha);
    for (const auto& [reason, count] : tally.rates()[k].failures) failures[reason] += count;
  }
  notes.push_back(fmt::format(
      "Rejections in per cent {}, at {}, from {}{} a scenario (seed {}).",
      intervals ? "with 95% intervals" : "± one Monte Carlo standard error, or where that is 0 with a 95% interval",
      levels.size() == 1 ? fmt::format("the level {}", *levels.begin()) : "the levels that the study sets",
      tally.complete() && failures.empty() ? "" : "up to ", counted(design.replicates, "pattern"), design.seed));
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    if (design.rates[k].measure != "power" || tally.rates()[k].paired == 0) continue;
    notes.back() += " The gain is the paired difference in power between the inhomogeneous and the homogeneous test.";
    break;
  }
  if (std::any_of(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.published >= 0; })) {
    notes.emplace_back("A published rate has a * if it differs by more than the two Monte Carlo errors allow, at 95%.");
  }
  std::size_t shown = 0;
  for (const auto& [reason, count] : failures) {
    if (++shown > 10) break;
    notes.push_back(fmt::format("{} failed, and no rate counts a failure: {}.", counted(count, "test"), reason));
  }
  return notes;
}

void drop_columns(TextTable& table, const std::function<bool(std::size_t)>& unwanted) {
  for (std::size_t k = table.columns.size(); k-- > 0;) {
    if (!unwanted(k)) continue;
    table.columns.erase(table.columns.begin() + static_cast<std::ptrdiff_t>(k));
    for (auto& row : table.rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(k));
  }
}

std::string summary_json(const Tally& tally) {
  const Design& design = tally.design();
  Json json{{"name", design.name},
            {"seed", design.seed},
            {"replicates", design.replicates},
            {"partial", !tally.complete()},
            {"rates", Json::array()}};
  const TextTable table = summary_rows(tally);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    Json& entry = json["rates"].emplace_back();
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
      const std::string& cell = table.rows[row][k];
      entry[table.columns[k].name] =
          !table.columns[k].numeric ? Json(cell) : (cell.empty() ? Json() : Json::parse(cell));
    }
    entry["failures"] = tally.rates()[row].failures;
  }
  return to_text(json);
}

}  // namespace

Estimate estimate_share(double successes, double trials) {
  if (trials == 0) return {};

  const double share = successes / trials;
  const double pull = square(kZ) / trials;
  const double centre = (share + pull / 2) / (1 + pull);
  const double half = std::sqrt(pull * (share * (1 - share) + pull / 4)) / (1 + pull);
  return {share, std::sqrt(share * (1 - share) / trials), share == 0 ? 0 : centre - half,
          share == 1 ? 1 : centre + half};
}

TextTable summary_rows(const Tally& tally) {
  const Design& design = tally.design();
  TextTable table{{{"scenario"}}};
  for (const std::string& name : design.parameters) table.columns.push_back({name, true});
  for (const char* name : {"variant", "measure", "statistic", "weighting"}) table.columns.push_back({name});
  for (const char* name : {"replicates", "failed", "missing", "rejected", "rate", "mc_se", "ci_low", "ci_high",
                           "difference", "difference_se", "published", "published_agrees"}) {
    table.columns.push_back({name, true});
  }
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const RateTally& counts = tally.rates()[k];
    auto& row = table.rows.emplace_back(labels_of(design, rate));
    row.insert(row.end(), {rate.measure, rate.statistic, rate.weighting});
    for (const std::uint64_t count :
         {counts.tested, counts.failed, design.replicates - counts.tested - counts.failed, counts.rejected}) {
      row.push_back(std::to_string(count));
    }
    const Estimate own = estimate_of(counts);
    const Estimate gain = paired_difference(counts);
    for (const double value : {own.value, own.error, own.low, own.high, gain.value, gain.error,
                               rate.published < 0 ? kNaN : rate.published}) {
      row.push_back(exact_number(value));
    }
    row.emplace_back(rate.published < 0 || counts.tested == 0 ? "" : (agrees_with_published(rate, own) ? "1" : "0"));
  }
  return table;
}

std::string describe_partial(const Tally& tally) {
  return fmt::format("This summary is partial: {} of {} replicates are done.", tally.done(), tally.design().planned());
}

TextTable summary_table(const Tally& tally, bool intervals) {
  const Design& design = tally.design();
  TextTable table{.columns = {{"Scenario"}}, .notes = summary_notes(tally, intervals)};
  for (const std::string& name : design.parameters) table.columns.push_back({name, true});
  table.columns.insert(table.columns.end(), {{"Variant"}, {"Statistic"}});
  const std::size_t first = table.columns.size();
  for (const char* name : {"Power inhom.", "Power hom.", "Gain", "Type I inhom.", "Type I hom."})
    table.columns.push_back({name, true});

  // Each line of rates is followed by one of published rates, which is dropped if it stays empty.
  std::map<std::vector<std::string>, std::size_t> lines;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const RateTally& counts = tally.rates()[k];
    auto labels = labels_of(design, rate);
    labels.push_back(rate.statistic);
    const auto [line, is_new] = lines.try_emplace(labels, table.rows.size());
    labels.resize(table.columns.size());
    if (is_new) table.rows.insert(table.rows.end(), {labels, std::vector<std::string>(labels.size())});
    const std::size_t column = first + (rate.measure == "power" ? 0 : 3) + (rate.weighting == "homogeneous" ? 1 : 0);
    auto& row = table.rows[line->second];
    row[column] =
        percent(estimate_of(counts), intervals) + (counts.failed > 0 ? fmt::format(" ({} failed)", counts.failed) : "");
    if (column == first && counts.paired > 0) row[first + 2] = percent(paired_difference(counts), intervals);
    if (rate.published < 0) continue;
    auto& published = table.rows[line->second + 1];
    published[first - 1] = "(published)";
    published[column] = rounded(100 * rate.published) +
                        (counts.tested == 0 || agrees_with_published(rate, estimate_of(counts)) ? "" : "*");
  }
  std::erase_if(table.rows, [&](const auto& row) { return row[first - 1].empty(); });
  drop_columns(table, [&](std::size_t k) {
    return std::all_of(table.rows.begin(), table.rows.end(),
                       [&](const auto& row) { return row[k].empty() || (k == first - 2 && row[k] == "default"); });
  });
  return table;
}

std::string format_summary(const Tally& tally, const std::string& format) {
  if (format == "csv") return to_csv(summary_rows(tally));
  if (format == "json") return summary_json(tally);
  const TextTable table = summary_table(tally);
  return format == "markdown" ? to_markdown(table) : (format == "latex" ? to_latex(table) : to_plain(table));
}

}  // namespace marklab
