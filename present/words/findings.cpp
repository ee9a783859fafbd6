#include "present/words/findings.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/point_findings.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {

std::string describe_runs(const Envelope& envelope, const CurveDistances& distances, bool above) {
  // A ragged curve can leave its envelope dozens of times, which no sentence could list.
  constexpr std::size_t kMostNamed = 3;
  std::vector<DistanceRange> runs;
  for (const Departure& run : envelope.departures) {
    if (const auto range = distances.of_pairs(run); range && run.above == above) runs.push_back(*range);
  }
  const auto span = [&](double from, double to) {
    return rounded(from, 3) == rounded(to, 3) ? "at " + rounded(from, 3)
                                              : fmt::format("from {} to {}", rounded(from, 3), rounded(to, 3));
  };
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    if (k + 1 == kMostNamed && runs.size() > kMostNamed) {
      parts.push_back(fmt::format("on {} stretches {}", runs.size() - k, span(runs[k].from, runs.back().to)));
      break;
    }
    parts.push_back(span(runs[k].from, runs[k].to));
  }
  if (parts.size() < 2) return join(parts);
  return join(std::span(parts).first(parts.size() - 1)) + " and " + parts.back();
}

std::string format_p(double p) {
  // Four decimals would show a smaller p-value with only one digit, so it gets two significant digits instead.
  constexpr double kLeastForDecimals = 0.00095;
  constexpr double kLeastForThreeDecimals = 0.1;
  return p < kLeastForDecimals ? fmt::format("{:.2g}", p)
                               : fmt::format("{:.{}f}", p, p < kLeastForThreeDecimals ? 4 : 3);
}

std::string describe_departures(const Envelope& envelope, const CurveDistances& distances) {
  std::vector<std::string> sides;
  for (const bool above : {true, false}) {
    const std::string runs = describe_runs(envelope, distances, above);
    if (!runs.empty()) sides.push_back((above ? "above " : "below ") + runs);
  }
  if (!sides.empty()) return join(sides, "; ");
  if (!envelope.departures.empty()) return "outside only between the distances that pairs have";
  const auto is_number = [](double value) { return !std::isnan(value); };
  if (std::none_of(envelope.lower.begin(), envelope.lower.end(), is_number) &&
      std::none_of(envelope.upper.begin(), envelope.upper.end(), is_number))
    return "this test has no band";
  return envelope.rejected ? "on its edge" : "inside";
}

TextTable p_value_table(const Result& result, const Pattern& pattern, const std::string& last_heading,
                        const std::function<std::string(const MarkTest&)>& last_cell) {
  const bool several = pattern.marks.size() > 1;
  TextTable table{{{"Mark"}, {"Statistic"}, {"Weighting"}, {"p", true}}};
  if (several) table.columns.insert(table.columns.end(), {{"Holm p", true}, {"FDR p", true}});
  table.columns.push_back({last_heading});
  for (const MarkTest& test : result.tests) {
    auto& row =
        table.rows.emplace_back(std::vector{mark_label(pattern, test), test.statistic.name, name_of(test.weighting)});
    if (test.failure.empty())
      row.insert(row.end(), {format_p(test.envelope.p_value), format_p(test.p_holm), format_p(test.p_fdr)});
    row.resize(table.columns.size() - 1);
    row.push_back(last_cell(test));
    if (result.plan.is_of_points()) row.erase(row.begin());
  }
  if (result.plan.is_of_points()) {
    table.columns.erase(table.columns.begin());
    table.columns[0] = {"Function"};
  }
  return table;
}

TextTable tests_table(const PatternResult& result) {
  return p_value_table(result, result.data.pattern, "Curve and envelope", [&](const MarkTest& test) {
    if (!test.failure.empty()) return "not tested: " + test.failure;
    // A combined test may reject because of another function.
    Envelope envelope = test.envelope;
    envelope.rejected = envelope.rejected && !result.plan.is_combined();
    return describe_departures(envelope, distances_of(result, test));
  });
}

std::string describe_p_value(const MarkTest& test, double alpha) {
  const std::string own = "p = " + format_p(test.envelope.p_value);
  return test.p_holm > alpha ? own + ", but " + format_p(test.p_holm) + " after Holm's adjustment" : own;
}

std::vector<std::string> findings(const PatternResult& result) {
  if (result.plan.is_of_points()) return point_findings(result);
  std::vector<std::string> sentences;
  const std::string null = null_name(result.plan);
  for (const MarkTest& test : result.tests) {
    if (!test.envelope.rejected) continue;
    std::vector<std::string> sides;
    for (const bool above : {true, false}) {
      const std::string runs = describe_runs(test.envelope, distances_of(result, test), above);
      if (!runs.empty())
        sides.push_back(fmt::format("pairs {} {} {}",
                                    is_cumulative(test.function) ? "within distances" : "at distances", runs,
                                    meaning(result, test, above)));
    }
    sentences.push_back(fmt::format("{}, {} {} ({}): {} than {} would give.", quote(result.mark_name(test)),
                                    name_of(test.weighting), test.statistic.name,
                                    describe_p_value(test, result.plan.test.envelope.alpha),
                                    sides.empty() ? "the curve is more extreme" : join(sides, ", and "), null));
  }
  const auto tested = std::count_if(result.tests.begin(), result.tests.end(),
                                    [](const MarkTest& test) { return test.failure.empty(); });
  const double alpha = result.plan.test.envelope.alpha;
  sentences.insert(sentences.begin(),
                   sentences.empty()
                       ? fmt::format("No test finds a departure from {} at the level {}.", null, alpha)
                       : fmt::format("{} of {} reject{} {} at the level {}.", sentences.size(), counted(tested, "test"),
                                     sentences.size() == 1 ? "s" : "", null, alpha));
  for (std::string& rival : rival_explanations(result)) sentences.push_back(std::move(rival));
  return sentences;
}

std::string to_text(const PatternResult& result) {
  std::string text = wrap(describe_data(result.data)) + '\n' + to_plain(tests_table(result)) + '\n';
  const auto found = findings(result);
  for (const std::string& sentence : found) {
    text += &sentence == found.data() ? wrap(sentence) : wrap(sentence, 2).replace(0, 1, "-");
  }
  return text + '\n' + wrap("Settings: " + describe_methods(result).text());
}

std::string envelope_text(const Envelope& envelope, const CurveTable& given, const EnvelopePlan& plan) {
  return wrap(
      fmt::format("Column {} against {} simulated curves: p = {}, {} at the level {}. Curve and envelope: {}. "
                  "The analysis used marklab {}.",
                  quote(given.observed_name), given.curves.curves() - 1, format_p(envelope.p_value),
                  envelope.rejected ? "rejected" : "not rejected", plan.alpha, describe_departures(envelope, {given.r}),
                  release_version()));
}

}  // namespace marklab
