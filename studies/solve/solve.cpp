#include "studies/solve/solve.hpp"

#include "core/base/text.hpp"
#include "studies/solve/power_search.hpp"
#include "studies/store/results_file.hpp"
#include "studies/summary.hpp"
#include "studies/tested_functions.hpp"

namespace marklab {
namespace {

// The power should take several steps to rise, or the probit line has nothing to fit. But every value is a cell that
// must be read and stored, whether or not it is run.
constexpr int kLadderSteps = 64;

// A range that starts at 0 cannot be spaced geometrically. This exponent puts its values closer together near 0.
constexpr double kSpacingExponent = 1.5;

/// Returns the values of the ladder, without repeats. Unless the range starts below 0, they are closer together at the
/// low end, where a size or an effect changes the power fastest.
std::vector<double> ladder_values(const PowerTarget& target, bool whole) {
  std::vector<double> values;
  for (int k = 0; k <= kLadderSteps; ++k) {
    const double share = static_cast<double>(k) / kLadderSteps;
    const double value = target.low > 0 ? target.low * std::pow(target.high / target.low, share)
                                        : std::lerp(target.low, target.high,
                                                    target.low == 0 ? std::pow(share, kSpacingExponent) : share);
    // The values are printed in the cells' labels, so they are rounded to seven digits.
    const double short_value = parse_number(fmt::format("{:.7g}", value)).value_or(value);
    values.push_back(k == 0 ? target.low
                            : (k == kLadderSteps ? target.high : (whole ? std::round(value) : short_value)));
  }
  return distinct(values);
}

/// One power of the study, with its search. `rates` has the index of that power's rate at each step of the ladder.
struct SearchedPower {
  std::vector<std::size_t> rates;
  PowerSearch search;
};

/// Collects the rates that differ only in the searched parameter.
std::vector<SearchedPower> searched_powers(const Ladder& ladder, const PowerTarget& target) {
  const Design& design = ladder.study.design;
  const std::size_t searched =
      std::find(design.parameters.begin(), design.parameters.end(), target.parameter) - design.parameters.begin();
  std::vector<SearchedPower> powers;
  std::map<std::vector<std::string>, std::size_t> places;
  for (std::size_t k = 0; k < design.rates.size(); ++k) {
    const Rate& rate = design.rates[k];
    if (rate.measure != "power" || !rate.is_test() || std::isnan(design.cells[rate.cell].values[searched])) continue;
    auto labels = rate_labels(design, rate);
    labels[1 + searched].clear();
    const auto [entry, is_new] = places.try_emplace(labels, powers.size());
    if (is_new) powers.push_back({.search = PowerSearch(ladder.values.size(), target.power, design.replicates)});
    powers[entry->second].rates.push_back(k);
  }
  if (powers.empty())
    fail("no scenario with the parameter {} has marks and a test, so there is no power to reach",
         quote(target.parameter));
  return powers;
}

/// Gives each search its outcomes. A search sees only the replicates that it asked for, so its answer does not depend
/// on what else the file holds.
void advance(std::vector<SearchedPower>& powers, const ResultsFile& file) {
  const Design& design = file.design();
  std::vector<std::uint32_t> wanted(design.rates.size());
  for (const SearchedPower& power : powers) {
    for (std::size_t k = 0; k < power.rates.size(); ++k) wanted[power.rates[k]] = power.search.wanted()[k];
  }
  std::vector<Step> outcomes(design.rates.size());
  file.read([&](const Record& record) {
    for (std::size_t rate = design.cells[record.cell].first_rate; const TestRecord& test : record.tests) {
      if (record.replicate <= wanted[rate] && test.is_done && test.failure.empty())
        outcomes[rate] = {.tested = outcomes[rate].tested + 1,
                          .rejected = outcomes[rate].rejected + (test.rejected ? 1 : 0)};
      ++rate;
    }
  });
  for (SearchedPower& power : powers) {
    std::vector<Step> steps;
    steps.reserve(power.rates.size());
    for (const std::size_t rate : power.rates) steps.push_back(outcomes[rate]);
    if (!power.search.is_done()) power.search.advance(steps);
  }
}

Solution solution_of(const SearchedPower& power, const Ladder& ladder, const Tally& tally) {
  const Crossing& crossing = power.search.crossing();
  const auto last = static_cast<double>(ladder.values.size() - 1);
  const auto value_at = [&](double place) {
    if (!(place >= 0 && place <= last)) return kNaN;
    const auto below = static_cast<std::size_t>(std::min(place, last - 1));
    const double value = std::lerp(ladder.values[below], ladder.values[below + 1], place - static_cast<double>(below));
    // A whole number is rounded towards more power.
    return !ladder.only_whole ? value : (crossing.slope > 0 ? std::ceil(value) : std::floor(value));
  };
  Solution solution{.rate = power.rates[0],
                    .value = value_at(crossing.place),
                    .low = value_at(crossing.low),
                    .high = value_at(crossing.high),
                    .replicates = power.search.spent()};
  const bool may_be_in_range = !std::isnan(solution.low) || !std::isnan(solution.high) || crossing.low < crossing.high;
  if (std::isnan(crossing.place)) {
    solution.note = "too few tests could be made";
  } else if (std::isnan(solution.value)) {
    solution.note = (crossing.place > last) == (crossing.slope > 0) ? "the power is not reached within the range"
                                                                    : "the power is exceeded throughout the range";
    if (may_be_in_range) solution.note += ", though the interval includes the end of the range";
  } else if (std::isnan(solution.low + solution.high)) {
    solution.note = "the interval reaches beyond the range";
  }
  std::uint64_t failed = 0;
  for (const std::size_t rate : power.rates) failed += tally.rates()[rate].failed;
  if (failed > 0) solution.note += (solution.note.empty() ? "" : "; ") + counted(failed, "test") + " failed";
  return solution;
}

}  // namespace

Ladder make_ladder(const PowerTarget& target, const std::function<Study(const std::vector<double>&)>& load) {
  const auto values = ladder_values(target, false);
  try {
    return {.study = load(values), .values = values};
  } catch (const InputError&) {
    if (target.low != std::round(target.low) || target.high != std::round(target.high)) throw;
    const auto whole = ladder_values(target, true);
    return {.study = load(whole), .values = whole, .only_whole = true};
  }
}

std::vector<Solution> solve(const Ladder& ladder, const PowerTarget& target, const std::string& output,
                            RunOptions options) {
  const Design& design = ladder.study.design;
  auto powers = searched_powers(ladder, target);
  const Progress show = options.progress;
  options.wanted.resize(design.cells.size());
  // Only the first round may replace the output. `done` and `asked` are shares of the whole budget, for the progress
  // bar.
  for (double done = 0;; options.force = false) {
    double asked = 0;
    for (const SearchedPower& power : powers) {
      asked += static_cast<double>(power.search.is_done() ? design.replicates : power.search.spent()) /
               design.replicates / static_cast<double>(powers.size());
      for (std::size_t k = 0; k < power.rates.size(); ++k) {
        std::uint32_t& wanted = options.wanted[design.rates[power.rates[k]].cell];
        wanted = std::max(wanted, power.search.wanted()[k]);
      }
    }
    if (show) options.progress = [=](double share) { show(std::lerp(done, asked, share)); };
    const Tally tally = run_study(ladder.study, output, options);
    require_a_test(tally);
    advance(powers, ResultsFile(output));
    done = asked;
    if (!std::all_of(powers.begin(), powers.end(), [](const SearchedPower& power) { return power.search.is_done(); }))
      continue;
    std::vector<Solution> solutions;
    solutions.reserve(powers.size());
    for (const SearchedPower& power : powers) solutions.push_back(solution_of(power, ladder, tally));
    return solutions;
  }
}

/// The parameters' columns follow the scenario's.
static std::size_t column_of_searched(const Design& design, const PowerTarget& target) {
  return 1 +
         (std::find(design.parameters.begin(), design.parameters.end(), target.parameter) - design.parameters.begin());
}

DataTable solution_rows(const Design& design, const PowerTarget& target, const std::vector<Solution>& solutions) {
  DataTable table;
  for (const Solution& solution : solutions) {
    Fields found{{"value", solution.value},
                 {"ci_low", solution.low},
                 {"ci_high", solution.high},
                 {"replicates", static_cast<double>(solution.replicates)}};
    found.push_back({"note", solution.note});
    Fields row = rate_row(design, design.rates[solution.rate], found);
    row[column_of_searched(design, target)].value = solution.value;
    table.add_row(row);
  }
  return table;
}

TextTable solution_table(const Design& design, const PowerTarget& target, const std::vector<Solution>& solutions) {
  TextTable table =
      rate_table(design, {{target.parameter, true}, {"From", true}, {"To", true}, {"Replicates", true}, {"Note"}});
  const std::size_t measure = design.parameters.size() + 2;
  const auto shown = [](double value) { return std::isnan(value) ? "" : rounded(value); };
  for (const Solution& solution : solutions) {
    auto& row = table.rows.emplace_back(rate_labels(design, design.rates[solution.rate]));
    row[column_of_searched(design, target)].clear();
    row[measure].clear();
    row.insert(row.end(), {shown(solution.value), shown(solution.low), shown(solution.high),
                           std::to_string(solution.replicates), solution.note});
  }
  drop_blank_columns(table);
  table.notes.push_back(fmt::format(
      "Each row gives the value of {} between {} and {} at which the power is {}%. From and To are the ends of "
      "its 95% interval (seed {}).",
      target.parameter, target.low, target.high, rounded(100 * target.power), design.seed));
  if (const auto functions = describe_tested_functions(design); !functions.empty())
    table.notes.push_back(join(functions, " "));
  return table;
}

}  // namespace marklab
