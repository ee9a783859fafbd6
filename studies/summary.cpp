#include "studies/summary.hpp"

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "present/data/result_json.hpp"
#include "studies/hypotheses.hpp"
#include "studies/summary_tables.hpp"

namespace marklab {
namespace {

/// This is the normal quantile for a two-sided 95% interval.
constexpr double kZ = 1.959963984540054;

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

bool agrees_with_published(const Rate& rate, const Estimate& own) {
  const auto trials = static_cast<double>(rate.published_replicates);
  const Estimate theirs = estimate_share(rate.published * trials, trials);
  const Estimate& lower = own.value < theirs.value ? own : theirs;
  const Estimate& higher = own.value < theirs.value ? theirs : own;
  return higher.value - lower.value <= std::hypot(lower.high - lower.value, higher.value - higher.low);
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
  std::vector labels{design.cells[rate.cell].scenario};
  for (const double value : design.cells[rate.cell].values) labels.push_back(exact_number(value));
  labels.insert(labels.end(), {rate.variant, rate.measure, rate.statistic, rate.weighting});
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
    notes.push_back(
        fmt::format("{} failed for this reason, and counted in no rate: {}.", counted(count, "test"), reason));
  }
  if (commonest.size() > kMostReasons)
    notes.push_back(fmt::format("Other tests failed for {}. The summary in JSON lists them all.",
                                counted(commonest.size() - kMostReasons, "more reason")));
  return notes;
}

std::string describe_partial(const Tally& tally) {
  if (const std::string searched = searched_parameter(tally.design()); !searched.empty()) {
    return fmt::format(
        "This summary is partial, because a search for a value of {} runs only the replicates that it needs. It has "
        "run {}.",
        searched, tally.done());
  }
  return fmt::format("This summary is partial: {} of {} replicates are done.", tally.done(), tally.design().planned());
}

std::string format_summary(const Tally& tally, Format format, const std::string& version) {
  if (format == Format::kJson) return summary_json(tally, version);
  return format == Format::kCsv ? to_csv(summary_rows(tally)) : format_summary_tables(tally, format);
}

ResultProvenance provenance_of(const Design& design, const std::string& version) {
  const SettingList settings{{"replicates", std::to_string(design.replicates)}, {"study", design.resolved}};
  return {version, design.seed, settings};
}

}  // namespace marklab
