#include "present/words/findings.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/point_findings.hpp"
#include "present/words/smallest_p.hpp"
#include "present/words/statistic_words.hpp"
#include "present/words/weightings.hpp"

namespace marklab {
namespace {

/// A table has little room, so it gives both ends of each stretch. In a sentence, the stretches follow "at distances".
enum class StretchStyle { kTable, kSentence };

std::string name_stretch(const DistanceRange& range, StretchStyle style) {
  const std::string from = rounded(range.from, 3);
  const std::string to = rounded(range.to, 3);
  if (from == to) return (style == StretchStyle::kTable ? "at " : "near ") + from;
  if (range.from == 0 && style == StretchStyle::kSentence) return "up to " + to;
  return fmt::format("from {} to {}", from, to);
}

std::string name_stretches(const Envelope& envelope, const CurveDistances& distances, bool above, StretchStyle style) {
  // A ragged curve can leave its envelope dozens of times, which no sentence could list.
  constexpr std::size_t kMostNamed = 3;
  std::vector<DistanceRange> runs;
  for (const Departure& run : envelope.departures) {
    if (const auto range = distances.of_pairs(run); range && run.above == above) runs.push_back(*range);
  }
  const std::size_t named = runs.size() > kMostNamed ? kMostNamed - 1 : runs.size();
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < named; ++k) parts.push_back(name_stretch(runs[k], style));
  if (named < runs.size())
    parts.push_back(fmt::format("in {} stretches between {} and {}", runs.size() - named, rounded(runs[named].from, 3),
                                rounded(runs.back().to, 3)));
  return list_with("and", parts);
}

/// Whether a value of the test's curve is about all pairs within its distance, and not only those at that distance.
bool pools_shorter_distances(const Plan& plan, const MarkTest& test) {
  return is_cumulative(test.function) ||
         std::any_of(plan.functions.begin(), plan.functions.end(), [&](const FunctionPlan& each) {
           return each.function == test.function && each.smoothing == Smoothing::kCumulative;
         });
}

/// Says what the pairs do on each side on which the curve leaves its envelope, with the shortest distances first.
std::string describe_pairs(const PatternResult& result, const MarkTest& test) {
  const std::string than = " than expected under " + null_name(result.plan);
  const auto& departures = test.envelope.departures;
  const bool starts_above = !departures.empty() && departures[0].above;
  std::string text;
  for (const bool above : {starts_above, !starts_above}) {
    const std::string runs = describe_runs(test.envelope, distances_of(result, test), above);
    if (runs.empty()) continue;
    const std::string pairs = pools_shorter_distances(result.plan, test)
                                  ? fmt::format("within a distance r, for r {},", runs)
                                  : "at distances " + runs;
    text += text.empty() ? fmt::format("pairs {} {}{}.", pairs, meaning(result, test, above), than)
                         : fmt::format(" Pairs {} {}.", pairs, meaning(result, test, above));
  }
  return text.empty() ? "the curve as a whole is more extreme" + than + "." : text;
}

/// Returns the verdict, and then a sentence for each test that rejects.
std::vector<std::string> mark_findings(const PatternResult& result) {
  std::vector<std::string> sentences;
  for (const MarkTest& test : result.tests) {
    if (!test.envelope.rejected) continue;
    sentences.push_back(fmt::format("{}, {} {} ({}): {}", quote(result.mark_name(test)), name_of(test.weighting),
                                    test.statistic.name, describe_p_value(test, result.plan.test.envelope.alpha),
                                    describe_pairs(result, test)));
  }
  const auto tested = std::count_if(result.tests.begin(), result.tests.end(),
                                    [](const MarkTest& test) { return test.failure.empty(); });
  sentences.insert(sentences.begin(), count_of_rejections(result.plan, sentences.size(), tested));
  return sentences;
}

/// Tells a reader who has never seen an envelope test what the table of tests shows.
std::string explain_tests(const Plan& plan) {
  const NullModelWords& null = words_for(*plan.null.model);
  std::string text = fmt::format("Each test compares a curve of the data with the curves of {} {}, {}.",
                                 plan.test.permutations, null.draws, null.what_draws_do);
  if (entry_named(envelope_types(), plan.test.envelope.type).has_band)
    text +=
        " The envelope is the band that holds all but the most extreme of those curves. The last column gives the "
        "distances at which the data's curve is above or below it.";
  return text;
}

}  // namespace

std::string describe_runs(const Envelope& envelope, const CurveDistances& distances, bool above) {
  return name_stretches(envelope, distances, above, StretchStyle::kSentence);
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
    const std::string runs = name_stretches(envelope, distances, above, StretchStyle::kTable);
    if (!runs.empty()) sides.push_back((above ? "above " : "below ") + runs);
  }
  if (!sides.empty()) return join(sides, "; ");
  if (!envelope.departures.empty()) return "outside only at distances that no pair has";
  const auto is_number = [](double value) { return !std::isnan(value); };
  if (std::none_of(envelope.lower.begin(), envelope.lower.end(), is_number) &&
      std::none_of(envelope.upper.begin(), envelope.upper.end(), is_number))
    return "this test has no band";
  return envelope.rejected ? "on the envelope's edge" : "inside";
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
  if (several)
    table.notes.emplace_back(
        "Holm p and FDR p are adjusted for the number of marks. Holm p limits the chance of any false rejection, and "
        "FDR p limits the expected share of false ones.");
  return table;
}

TextTable tests_table(const PatternResult& result) {
  TextTable table = p_value_table(result, result.data.pattern, "Curve and envelope", [&](const MarkTest& test) {
    if (!test.failure.empty()) return "not tested: " + test.failure;
    // A combined test may reject because of another function.
    Envelope envelope = test.envelope;
    envelope.rejected = envelope.rejected && !result.plan.is_combined();
    return describe_departures(envelope, distances_of(result, test));
  });
  table.notes.insert(table.notes.begin(), explain_tests(result.plan));
  return table;
}

std::string describe_p_value(const MarkTest& test, double alpha) {
  const std::string own = "p = " + format_p(test.envelope.p_value);
  return test.p_holm > alpha ? own + ", but " + format_p(test.p_holm) + " after Holm's adjustment" : own;
}

std::string count_of_rejections(const Plan& plan, std::size_t rejected, std::size_t tested) {
  const char* kind = plan.is_combined() ? "combined test" : "test";
  const std::string null = fmt::format("{} at the level {}", null_name(plan), plan.test.envelope.alpha);
  if (tested == 1)
    return fmt::format("The {} {} {}.", kind, rejected == 0 ? "finds no departure from" : "rejects", null);
  if (rejected == 0) return fmt::format("No test finds a departure from {}.", null);
  return fmt::format("{} of {} reject{} {}.", rejected, counted(tested, kind), rejected == 1 ? "s" : "", null);
}

std::vector<std::string> findings(const PatternResult& result) {
  std::vector<std::string> sentences = result.plan.is_of_points() ? point_findings(result) : mark_findings(result);
  for (std::string& sentence : smallest_p_findings(result)) sentences.push_back(std::move(sentence));
  for (std::string& sentence : weighting_findings({&result, 1})) sentences.push_back(std::move(sentence));
  for (std::string& rival : rival_explanations(result)) sentences.push_back(std::move(rival));
  return sentences;
}

std::string as_list(std::span<const std::string> sentences) {
  std::string text;
  for (const std::string& sentence : sentences) text += wrap(sentence, 2).replace(0, 1, "-");
  return text;
}

std::string to_text(const PatternResult& result) {
  const auto found = findings(result);
  return wrap(describe_data(result.data)) + '\n' + to_plain(tests_table(result)) + '\n' + wrap(found[0]) +
         as_list(std::span(found).subspan(1)) + '\n' + wrap("Settings: " + describe_methods(result).text());
}

std::string envelope_text(const Envelope& envelope, const CurveTable& given, const EnvelopePlan& plan) {
  const std::size_t simulated = given.curves.curves() - 1;
  std::string text = fmt::format(
      "Column {} was tested against {} simulated curves. The test {} at the level {} (p = {}). Curve and envelope: {}.",
      quote(given.observed_name), simulated, envelope.rejected ? "rejects" : "does not reject", plan.alpha,
      format_p(envelope.p_value), describe_departures(envelope, {given.r}));
  if (is_smallest_p(envelope.p_value, simulated))
    text += " The p-value is " + smallest_possible_with(simulated, "simulated curves");
  return wrap(fmt::format("{} The analysis used marklab {}.", text, release_version()));
}

}  // namespace marklab
