#include "studies/summary.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/data/result_json.hpp"
#include "studies/hypotheses.hpp"

namespace marklab {
namespace {

/// This is the normal quantile for a two-sided 95% interval.
constexpr double kZ = 1.959963984540054;

/// Estimates the difference between two rates, from the replicates that have both.
Estimate paired_difference(const PairedTally& pair) {
  if (pair.both == 0) return {};
  const auto count = static_cast<double>(pair.both);
  const double gain = static_cast<double>(pair.only_this) / count;
  const double loss = static_cast<double>(pair.only_other) / count;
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
  // There are enough decimals to show the error.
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
  std::set<double> levels;
  bool has_failures = false;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    if (design.rates[k].is_test()) levels.insert(design.rates[k].alpha);
    has_failures = has_failures || tally.rates()[k].failed > 0;
  }
  if (!levels.empty())
    notes.push_back(fmt::format(
        "Rejections in per cent {}, at {}, from {}{} a scenario (seed {}).",
        intervals ? "with 95% intervals" : "± one Monte Carlo standard error, or where that is 0 with a 95% interval",
        levels.size() == 1 ? fmt::format("the level {}", *levels.begin()) : "the levels that the study sets",
        tally.complete() && !has_failures ? "" : "up to ", counted(design.replicates, "pattern"), design.seed));
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    if (design.rates[k].measure != "power" || tally.rates()[k].twin.both == 0) continue;
    notes.back() += " The gain is the paired difference in power between the inhomogeneous and the homogeneous test.";
    break;
  }
  if (std::any_of(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.published >= 0; })) {
    notes.emplace_back("A published rate has a * if it differs by more than the two Monte Carlo errors allow, at 95%.");
  }
  if (std::any_of(tally.rates().begin(), tally.rates().end(),
                  [](const RateTally& rate) { return rate.variant.both > 0; })) {
    notes.emplace_back("A row that says less has the paired differences of the row above from that variant.");
  }
  for (const std::string& hypothesis : describe_hypotheses(design)) notes.push_back(hypothesis);
  if (design.keep_curves)
    notes.push_back(fmt::format("The summary with {} has the mean curves.", spelt("curves", "true")));
  for (const std::string& note : describe_gaps(tally)) notes.push_back(note);
  return notes;
}

enum RateColumn : std::size_t {
  kInhomogeneousPower,
  kHomogeneousPower,
  kGainInPower,
  kScriptPower,
  kInhomogeneousTypeI,
  kHomogeneousTypeI,
  kScriptTypeI,
  kCurveCount
};

/// Returns the columns of rates in the table for a paper, in the order of RateColumn.
const std::vector<TextTable::Column>& rate_columns() {
  static const std::vector<TextTable::Column> columns{{"Power inhom.", true, "Power (%)", "Inhomogeneous"},
                                                      {"Power hom.", true, "Power (%)", "Homogeneous"},
                                                      {"Gain", true, "Power (%)", "Difference"},
                                                      {"Power", true, "Power (%)", "Script"},
                                                      {"Type I inhom.", true, "Type I error (%)", "Inhomogeneous"},
                                                      {"Type I hom.", true, "Type I error (%)", "Homogeneous"},
                                                      {"Type I", true, "Type I error (%)", "Script"},
                                                      {"Curves", true}};
  return columns;
}

/// If a study has scripts and only one weighting, marklab's tests share the scripts' columns.
std::size_t column_of(const Rate& rate, bool shares_with_scripts) {
  if (!rate.is_test()) return kCurveCount;
  const bool is_power = rate.measure == "power";
  if (!rate.has_curve() || shares_with_scripts) return is_power ? kScriptPower : kScriptTypeI;
  if (rate.weighting == "homogeneous") return is_power ? kHomogeneousPower : kHomogeneousTypeI;
  return is_power ? kInhomogeneousPower : kInhomogeneousTypeI;
}

/// Names the variant that a rate is set against, with its statistic and weighting where they differ.
std::string describe_other(const Rate& rate, const Rate& other) {
  return other.variant + (other.statistic != rate.statistic && other.has_curve() ? ", " + other.statistic : "") +
         (other.weighting != rate.weighting && other.has_curve() ? ", " + other.weighting : "");
}

std::string summary_json(const Tally& tally, const std::string& version) {
  const Design& design = tally.design();
  Json summary{{"name", design.name}, {"seed", design.seed},          {"replicates", design.replicates},
               {"version", version},  {"partial", !tally.complete()}, {"rates", rows_json(summary_rows(tally))}};
  if (const auto hypotheses = describe_hypotheses(design); !hypotheses.empty()) summary["hypotheses"] = hypotheses;
  for (std::size_t row = 0; row < design.rates.size(); ++row)
    summary["rates"][row]["failures"] = tally.rates()[row].failures;
  if (Json::accept(design.resolved)) summary["resolved"] = Json::parse(design.resolved);
  return to_text(summary);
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

Fields rate_row(const Design& design, const Rate& rate, Fields own) {
  const Cell& cell = design.cells[rate.cell];
  Fields labels{{"scenario", cell.scenario}};
  for (std::size_t k = 0; k < design.parameters.size(); ++k) labels.push_back({design.parameters[k], cell.values[k]});
  for (Field& field : own) {
    while (std::count(design.parameters.begin(), design.parameters.end(), field.name) > 0) field.name += '_';
  }
  return labels +
         Fields{{"variant", rate.variant},
                {"measure", rate.measure},
                {"statistic", rate.statistic},
                {"weighting", rate.weighting}} +
         own;
}

TextTable rate_table(const Design& design, const std::vector<TextTable::Column>& own) {
  TextTable table{{{"Scenario"}}};
  for (const std::string& name : design.parameters) table.columns.push_back({name, true});
  for (const char* name : {"Variant", "Marks", "Statistic", "Weighting"}) table.columns.push_back({name});
  table.columns.insert(table.columns.end(), own.begin(), own.end());
  return table;
}

std::vector<std::string> rate_labels(const Design& design, const Rate& rate) {
  auto labels = labels_of(design, rate);
  labels.insert(labels.end(), {rate.measure, rate.statistic, rate.weighting});
  return labels;
}

void drop_blank_columns(TextTable& table) {
  for (std::size_t k = table.columns.size(); k-- > 1;) {
    if (std::any_of(table.rows.begin(), table.rows.end(),
                    [&](const auto& row) { return !row[k].empty() && row[k] != "default"; }))
      continue;
    table.columns.erase(table.columns.begin() + static_cast<std::ptrdiff_t>(k));
    for (auto& row : table.rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(k));
  }
}

DataTable summary_rows(const Tally& tally) {
  const Design& design = tally.design();
  DataTable table;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const RateTally& counts = tally.rates()[k];
    const Estimate own = rate.is_test() ? estimate_of(counts) : Estimate();
    const Estimate gain = paired_difference(counts.twin);
    const Estimate lead = paired_difference(counts.variant);
    const bool has_published = rate.published >= 0;
    table.add_row(
        rate_row(design, rate,
                 {{"replicates", static_cast<double>(counts.tested)},
                  {"failed", static_cast<double>(counts.failed)},
                  {"missing", static_cast<double>(design.replicates - counts.tested - counts.failed)},
                  {"rejected", rate.is_test() ? static_cast<double>(counts.rejected) : kNaN},
                  {"rate", own.value},
                  {"mc_se", own.error},
                  {"ci_low", own.low},
                  {"ci_high", own.high},
                  {"difference", gain.value},
                  {"difference_se", gain.error},
                  {"published", has_published ? rate.published : kNaN},
                  {"published_agrees",
                   has_published && counts.tested > 0 ? static_cast<double>(agrees_with_published(rate, own)) : kNaN},
                  {"variant_difference", lead.value},
                  {"variant_difference_se", lead.error},
                  {"versus", counts.variant.other ? describe_other(rate, design.rates[*counts.variant.other]) : ""}}));
  }
  return table;
}

std::vector<std::string> describe_gaps(const Tally& tally) {
  // Further reasons are only counted here, and the JSON lists them all.
  constexpr std::size_t kMostReasons = 10;
  std::vector<std::string> notes;
  if (!tally.complete()) notes.push_back(describe_partial(tally));
  std::map<std::string, std::uint64_t> failures;
  for (const RateTally& rate : tally.rates()) {
    for (const auto& [reason, count] : rate.failures) failures[reason] += count;
  }
  std::vector<std::pair<std::string, std::uint64_t>> commonest(failures.begin(), failures.end());
  std::stable_sort(commonest.begin(), commonest.end(),
                   [](const auto& a, const auto& b) { return a.second > b.second; });
  for (const auto& [reason, count] : std::span(commonest).first(std::min(kMostReasons, commonest.size()))) {
    notes.push_back(fmt::format("{} failed, and no rate counts a failure: {}.", counted(count, "test"), reason));
  }
  if (commonest.size() > kMostReasons)
    notes.push_back(fmt::format("Others failed for {}, which the JSON has.",
                                counted(commonest.size() - kMostReasons, "more reason")));
  return notes;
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
  table.columns.insert(table.columns.end(), rate_columns().begin(), rate_columns().end());

  std::set<std::string> weightings;
  for (const Rate& rate : design.rates) weightings.insert(rate.weighting);
  const bool shares_with_scripts = weightings.contains("none") && weightings.size() <= 2;

  // Each line of rates is followed by one of published rates and one of differences, which go if they stay empty.
  std::map<std::vector<std::string>, std::size_t> lines;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    const RateTally& counts = tally.rates()[k];
    auto labels = labels_of(design, rate);
    labels.push_back(rate.statistic);
    const auto [line, is_new] = lines.try_emplace(labels, table.rows.size());
    labels.resize(table.columns.size());
    if (is_new)
      table.rows.insert(table.rows.end(),
                        {labels, std::vector<std::string>(labels.size()), std::vector<std::string>(labels.size())});
    const std::size_t column = first + column_of(rate, shares_with_scripts);
    auto& row = table.rows[line->second];
    row[column] = (rate.is_test() ? percent(estimate_of(counts), intervals) : std::to_string(counts.tested)) +
                  (counts.failed > 0 ? fmt::format(" ({} failed)", counts.failed) : "");
    if (column == first + kInhomogeneousPower && counts.twin.both > 0)
      row[first + kGainInPower] = percent(paired_difference(counts.twin), intervals);
    if (counts.variant.other && counts.variant.both > 0) {
      auto& differences = table.rows[line->second + 2];
      const Rate& other = design.rates[*counts.variant.other];
      differences[first - 1] =
          "(less " + (design.cells[rate.cell].rate_count <= 2 ? other.variant : describe_other(rate, other)) + ")";
      differences[column] = percent(paired_difference(counts.variant), intervals);
    }
    if (rate.published < 0) continue;
    auto& published = table.rows[line->second + 1];
    published[first - 1] = "(published)";
    published[column] = rounded(100 * rate.published) +
                        (counts.tested == 0 || agrees_with_published(rate, estimate_of(counts)) ? "" : "*");
  }
  std::erase_if(table.rows, [&](const auto& row) { return row[first - 1].empty(); });
  for (TextTable::Column& column : table.columns) {
    if (shares_with_scripts && column.title == "Script") column = {column.group, true};
  }
  drop_blank_columns(table);
  return table;
}

std::string format_summary(const Tally& tally, Format format, const std::string& version) {
  if (format == Format::kJson) return summary_json(tally, version);
  return format_table(summary_rows(tally), summary_table(tally), format);
}

ResultProvenance provenance_of(const Design& design, const std::string& version) {
  const SettingList settings{{"replicates", std::to_string(design.replicates)}, {"study", design.resolved}};
  return {version, design.seed, settings};
}

}  // namespace marklab
