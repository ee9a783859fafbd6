#include "studies/summary_tables.hpp"

#include <functional>
#include <set>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "studies/hypotheses.hpp"
#include "studies/name_lists.hpp"
#include "studies/summary.hpp"
#include "studies/tested_functions.hpp"

namespace marklab {
namespace {

std::string percent(const Estimate& estimate, Uncertainty uncertainty) {
  if (std::isnan(estimate.value)) return "-";
  // There are enough decimals to show the error.
  const int decimals = estimate.error > 0
                           ? std::clamp(static_cast<int>(std::ceil(-std::log10(200 * estimate.error))), 1, 5)
                           : (estimate.high - estimate.low < 0.001 ? 3 : 1);
  const auto shown = [&](double share) { return fmt::format("{:.{}f}", 100 * share, decimals); };
  if (uncertainty == Uncertainty::kStandardError && estimate.error > 0)
    return shown(estimate.value) + " ± " + shown(estimate.error);
  return fmt::format("{} ({}, {})", shown(estimate.value), shown(estimate.low), shown(estimate.high));
}

/// Returns a phrase such as "the level 0.05 in the variant 'a', and at 0.1 in the variant 'b'". The phrase is empty
/// unless the variant or scenario that `owner_of` returns decides the level.
std::string name_levels_by(const Design& design, const std::string& noun,
                           const std::function<std::string(const Rate&)>& owner_of) {
  std::map<std::string, double> level_of;
  std::map<double, std::vector<std::string>> owners;
  for (const Rate& rate : design.rates) {
    if (!rate.is_test()) continue;
    if (level_of.try_emplace(owner_of(rate), rate.alpha).first->second != rate.alpha) return "";
    place_in(owners[rate.alpha], owner_of(rate));
  }
  std::vector<std::string> parts;
  parts.reserve(owners.size());
  for (const auto& [level, names] : owners) parts.push_back(fmt::format("{} in {}", level, name_in_prose(noun, names)));
  return "the level " + join(parts, ", and at ");
}

std::string name_levels(const Design& design, const std::set<double>& levels) {
  if (levels.size() == 1) return fmt::format("the level {}", *levels.begin());
  std::string text = name_levels_by(design, "variant", [](const Rate& rate) { return rate.variant; });
  if (text.empty())
    text = name_levels_by(design, "scenario", [&](const Rate& rate) { return design.cells[rate.cell].scenario; });
  if (!text.empty()) return text;
  std::vector<std::string> numbers(levels.size());
  std::transform(levels.begin(), levels.end(), numbers.begin(), [](double level) { return fmt::format("{}", level); });
  return fmt::format("the level that the study file gives it, which is {}", list_with("or", numbers));
}

std::string describe_rates(const Tally& tally, Uncertainty uncertainty, const std::set<double>& levels) {
  const Design& design = tally.design();
  const bool has_failures =
      std::any_of(tally.rates().begin(), tally.rates().end(), [](const RateTally& rate) { return rate.failed > 0; });
  return fmt::format(
      "Each rate is the percentage of {}{} (seed {}) in which the test rejected at {}. {}",
      tally.complete() && !has_failures ? "" : "up to ", counted(design.replicates, "replicate"), design.seed,
      name_levels(design, levels),
      uncertainty == Uncertainty::kInterval
          ? "Its 95% interval is in brackets."
          : "After ± comes its Monte Carlo standard error. Where that error is 0, a 95% interval is in brackets.");
}

std::vector<std::string> summary_notes(const Tally& tally, Uncertainty uncertainty) {
  const Design& design = tally.design();
  std::vector<std::string> notes;
  std::set<double> levels;
  for (const Rate& rate : design.rates) {
    if (rate.is_test()) levels.insert(rate.alpha);
  }
  if (!levels.empty()) notes.push_back(describe_rates(tally, uncertainty, levels));
  if (const auto functions = describe_tested_functions(design); !functions.empty())
    notes.push_back(join(functions, " "));
  if (std::any_of(design.rates.begin(), design.rates.end(), [](const Rate& rate) { return rate.published >= 0; })) {
    notes.emplace_back(
        "A published rate has a * if it differs from marklab's by more than the Monte Carlo errors of both explain, at "
        "the 5% level.");
  }
  for (const std::string& hypothesis : describe_hypotheses(design)) notes.push_back(hypothesis);
  if (design.keep_curves)
    notes.push_back(fmt::format("To see the mean curves, ask for the summary with {}.", spelt("curves", "true")));
  for (const std::string& note : describe_gaps(tally)) notes.push_back(note);
  return notes;
}

constexpr const char* kGainNote =
    "The gain is the power of the inhomogeneous test minus that of the homogeneous test, on the same patterns.";

/// A number in a table. Its rate decides its row, and `column` is an index into the columns of numbers.
struct TableEntry {
  std::size_t rate;
  std::size_t column;
  std::string text;
  std::string published;
};

TableEntry entry_for_rate(const Tally& tally, std::size_t index, std::size_t column, Uncertainty uncertainty) {
  const Rate& rate = tally.design().rates[index];
  const RateTally& counts = tally.rates()[index];
  TableEntry entry{index, column,
                   rate.is_test() ? percent(estimate_of(counts), uncertainty) : std::to_string(counts.tested)};
  if (counts.failed > 0) entry.text += fmt::format(" ({} failed)", counts.failed);
  if (rate.published < 0) return entry;
  const bool agrees = counts.tested == 0 || agrees_with_published(rate, estimate_of(counts));
  entry.published = rounded(100 * rate.published) + (agrees ? "" : "*");
  return entry;
}

/// Returns the label that each rate has in the column of statistics. If every variant of a cell has one statistic, all
/// variants share a row, even if their statistics differ. The notes then say which variant has which.
std::vector<std::string> statistic_labels(const Design& design) {
  std::vector<std::string> labels;
  for (const Cell& cell : design.cells) {
    const auto rates = std::span(design.rates).subspan(cell.first_rate, cell.rate_count);
    std::set<std::string> statistics;
    std::set<std::string> variants;
    std::set<std::pair<std::string, std::string>> pairs;
    for (const Rate& rate : rates) {
      statistics.insert(rate.statistic);
      variants.insert(rate.variant);
      pairs.emplace(rate.variant, rate.statistic);
    }
    const bool shares_row = statistics.size() > 1 && pairs.size() == variants.size();
    for (const Rate& rate : rates) labels.push_back(shares_row ? "" : rate.statistic);
  }
  return labels;
}

/// Removes the entries of the values that a search never tried, which are most of its values.
void drop_untried(const Tally& tally, std::vector<TableEntry>& entries) {
  if (tally.complete() || tally.done() == 0 || searched_parameter(tally.design()).empty()) return;
  std::erase_if(entries, [&](const TableEntry& entry) {
    return tally.rates()[entry.rate].tested + tally.rates()[entry.rate].failed == 0;
  });
}

/// Makes a table with a row for each cell and statistic, and below it a row for any published rates. Columns without
/// an entry are left out.
TextTable lay_out(const Design& design, const std::vector<TextTable::Column>& columns,
                  const std::vector<TableEntry>& entries) {
  TextTable table{.columns = {{"Scenario"}}};
  for (const std::string& name : design.parameters) table.columns.push_back({name, true});
  table.columns.push_back({"Statistic"});
  const std::size_t labels = table.columns.size();
  table.columns.insert(table.columns.end(), columns.begin(), columns.end());

  const auto statistics = statistic_labels(design);
  std::map<std::pair<std::size_t, std::string>, std::size_t> rows;
  for (const TableEntry& entry : entries) {
    const std::size_t cell = design.rates[entry.rate].cell;
    const auto [place, is_new] = rows.try_emplace({cell, statistics.at(entry.rate)}, table.rows.size());
    const std::size_t row = place->second;
    if (is_new) {
      table.rows.resize(row + 2, std::vector<std::string>(table.columns.size()));
      table.rows[row][0] = design.cells[cell].scenario;
      for (std::size_t k = 0; k < design.parameters.size(); ++k)
        table.rows[row][1 + k] = exact_number(design.cells[cell].values[k]);
      table.rows[row][labels - 1] = statistics[entry.rate];
    }
    table.rows[row][labels + entry.column] = entry.text;
    if (entry.published.empty()) continue;
    table.rows[row + 1][labels - 1] = "(published)";
    table.rows[row + 1][labels + entry.column] = entry.published;
  }
  std::erase_if(table.rows, [](const auto& row) { return join(row, "").empty(); });
  drop_blank_columns(table);
  return table;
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

std::size_t column_of(const Rate& rate) {
  if (!rate.is_test()) return kCurveCount;
  const bool is_power = rate.measure == "power";
  if (!rate.has_curve()) return is_power ? kScriptPower : kScriptTypeI;
  if (rate.weighting == "homogeneous") return is_power ? kHomogeneousPower : kHomogeneousTypeI;
  return is_power ? kInhomogeneousPower : kInhomogeneousTypeI;
}

bool has_gain(const Tally& tally, std::size_t rate) {
  return tally.design().rates[rate].measure == "power" && tally.rates()[rate].twin.both > 0;
}

TextTable table_without_variants(const Tally& tally, Uncertainty uncertainty) {
  // The columns are in the order of RateColumn.
  const std::vector<TextTable::Column> columns{{"Power inhom.", true, "Power (%)", "Inhomogeneous"},
                                               {"Power hom.", true, "Power (%)", "Homogeneous"},
                                               {"Gain", true, "Power (%)", "Gain"},
                                               {"Power (%)", true},
                                               {"Type I inhom.", true, "Type I error (%)", "Inhomogeneous"},
                                               {"Type I hom.", true, "Type I error (%)", "Homogeneous"},
                                               {"Type I error (%)", true},
                                               {"Curves", true}};
  const Design& design = tally.design();
  std::vector<TableEntry> entries;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    entries.push_back(entry_for_rate(tally, k, column_of(design.rates[k]), uncertainty));
    if (has_gain(tally, k))
      entries.push_back({k, kGainInPower, percent(paired_difference(tally.rates()[k].twin), uncertainty)});
  }
  drop_untried(tally, entries);
  TextTable table = lay_out(design, columns, entries);
  table.notes = summary_notes(tally, uncertainty);
  const auto is_gain = [](const TableEntry& entry) { return entry.column == kGainInPower; };
  if (std::any_of(entries.begin(), entries.end(), is_gain)) table.notes[0] += std::string(" ") + kGainNote;
  return table;
}

/// Makes the tables in which a study's variants are side by side.
class VariantTables {
 public:
  VariantTables(const Tally& tally, Uncertainty uncertainty, std::size_t width)
      : tally_(tally), design_(tally.design()), uncertainty_(uncertainty), width_(width) {
    for (const Rate& rate : design_.rates) {
      place_in(variants_, rate.variant);
      if (rate.has_curve()) place_in(weightings_, rate.weighting);
    }
  }

  std::vector<TextTable> make() {
    add_rates("Power (%)", [](const Rate& rate) { return rate.is_test() && rate.measure == "power"; });
    add_rates("Type I error (%)", [](const Rate& rate) { return rate.is_test() && rate.measure != "power"; });
    add_rates("Curves estimated without a test",
              [](const Rate& rate) { return !rate.is_test() && rate.measure == "power"; });
    add_rates("Curves of the null marks, estimated without a test",
              [](const Rate& rate) { return !rate.is_test() && rate.measure != "power"; });
    tables_.back().notes = summary_notes(tally_, uncertainty_);
    // Variants are chosen for their power. A type I error is judged against the level, so its differences only fill
    // the page, and are left to the CSV unless the study has nothing else.
    if (!add_differences("power")) add_differences("type-i-error");
    add_gains();
    return tables_;
  }

 private:
  /// With two weightings, each heads a group of columns with all the variants. Scripts, which have no weighting,
  /// follow.
  [[nodiscard]] std::vector<TextTable::Column> columns(bool by_weighting) const {
    std::vector<TextTable::Column> all;
    for (const std::string& weighting : by_weighting ? weightings_ : std::vector<std::string>()) {
      const bool is_plain = weighting == "homogeneous";
      for (const std::string& variant : variants_) {
        all.push_back(
            {variant + (is_plain ? ", hom." : ", inhom."), true, is_plain ? "Homogeneous" : "Inhomogeneous", variant});
      }
    }
    for (const std::string& variant : variants_) all.push_back({variant, true});
    return all;
  }

  [[nodiscard]] bool has_two_weightings() const { return weightings_.size() > 1; }

  [[nodiscard]] std::size_t column_for(const Rate& rate, bool by_weighting) const {
    const auto index = [](const std::vector<std::string>& names, const std::string& name) {
      return static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    };
    return (by_weighting ? index(weightings_, rate.weighting) * variants_.size() : 0) + index(variants_, rate.variant);
  }

  void add(const std::string& caption, bool by_weighting, const std::vector<TableEntry>& entries,
           std::vector<std::string> notes = {}) {
    if (entries.empty()) return;
    TextTable table = lay_out(design_, columns(by_weighting), entries);
    table.caption = caption + (weightings_.size() == 1 ? ", with the " + weightings_[0] + " weighting" : "");
    table.notes = std::move(notes);
    table.prints_groups = true;
    std::set<std::size_t> used;
    for (const TableEntry& entry : entries) used.insert(entry.column);
    for (TextTable& part : split_to_width(table, table.columns.size() - used.size(), width_))
      tables_.push_back(std::move(part));
  }

  void add_rates(const std::string& caption, bool (*is_shown)(const Rate&)) {
    std::vector<TableEntry> entries;
    for (std::size_t k = 0; k < design_.rates.size(); ++k) {
      if (is_shown(design_.rates[k]))
        entries.push_back(entry_for_rate(tally_, k, column_for(design_.rates[k], has_two_weightings()), uncertainty_));
    }
    drop_untried(tally_, entries);
    add(caption, has_two_weightings(), entries);
  }

  /// Returns whether the measure has any paired differences.
  bool add_differences(const std::string& measure) {
    std::vector<TableEntry> entries;
    std::string versus;
    std::vector<std::string> unlike;
    const auto name_test = [](const Rate& rate) {
      return rate.has_curve() ? fmt::format("the {} {} of {}", rate.weighting, rate.statistic, quote(rate.variant))
                              : "the script of " + quote(rate.variant);
    };
    for (std::size_t k = 0; k < design_.rates.size(); ++k) {
      const Rate& rate = design_.rates[k];
      const PairedTally& pair = tally_.rates()[k].variant;
      if (rate.measure != measure || !pair.other || pair.both == 0) continue;
      const Rate& other = design_.rates[*pair.other];
      versus = other.variant;
      entries.push_back({k, column_for(rate, has_two_weightings()), percent(paired_difference(pair), uncertainty_)});
      if (needs_naming(rate, other))
        place_in(unlike, fmt::format("For {}, the other test is {}.", name_test(rate), name_test(other)));
    }
    const std::string name = measure == "power" ? "power" : "type I error";
    unlike.insert(
        unlike.begin(),
        fmt::format("Each difference is a variant's {} minus that of {}, on the same patterns.", name, quote(versus)));
    add(fmt::format("Difference in {} from {} (percentage points)", name, quote(versus)), has_two_weightings(), entries,
        {join(unlike, " ")});
    return !entries.empty();
  }

  /// Whether a reader cannot tell from the tables with which of the other variant's tests a rate was compared.
  [[nodiscard]] bool needs_naming(const Rate& rate, const Rate& other) const {
    const Cell& cell = design_.cells[rate.cell];
    const auto siblings = std::span(design_.rates).subspan(cell.first_rate, cell.rate_count);
    return std::any_of(siblings.begin(), siblings.end(), [&](const Rate& rival) {
      return rival.variant == other.variant &&
             ((rate.statistic != other.statistic && rival.statistic != other.statistic) ||
              (rate.weighting != other.weighting && rival.weighting != other.weighting));
    });
  }

  void add_gains() {
    std::vector<TableEntry> entries;
    for (std::size_t k = 0; k < design_.rates.size(); ++k) {
      if (!has_gain(tally_, k)) continue;
      entries.push_back(
          {k, column_for(design_.rates[k], false), percent(paired_difference(tally_.rates()[k].twin), uncertainty_)});
    }
    add("Gain in power from the inhomogeneous weighting (percentage points)", false, entries, {kGainNote});
  }

  const Tally& tally_;
  const Design& design_;
  Uncertainty uncertainty_;
  std::size_t width_;
  std::vector<std::string> variants_;
  std::vector<std::string> weightings_;  ///< Those of marklab's own tests.
  std::vector<TextTable> tables_;
};

}  // namespace

std::vector<TextTable> summary_tables(const Tally& tally, Uncertainty uncertainty, std::size_t width) {
  const auto& rates = tally.design().rates;
  if (std::all_of(rates.begin(), rates.end(), [&](const Rate& rate) { return rate.variant == rates[0].variant; }))
    return {table_without_variants(tally, uncertainty)};
  return VariantTables(tally, uncertainty, width).make();
}

std::string format_summary_tables(const Tally& tally, Format format) {
  // In a terminal, a table is no wider than its notes.
  constexpr std::size_t kTerminalWidth = 100;
  // An author would rather turn a page sideways than have a table in pieces, and such a page holds about this much.
  constexpr std::size_t kLatexWidth = 150;
  std::vector<std::string> texts;
  for (const TextTable& table :
       summary_tables(tally, Uncertainty::kStandardError, format == Format::kLatex ? kLatexWidth : kTerminalWidth))
    texts.push_back(format_table({}, table, format));
  return join(texts, "\n");
}

}  // namespace marklab
