#include "present/words/overview.hpp"

#include <map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/ranking.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/pair_matrix.hpp"
#include "present/words/smallest_p.hpp"
#include "present/words/weightings.hpp"

namespace marklab {
namespace {

std::string strongest_departure(const PatternResult& result, std::span<const MarkTest> tests) {
  const MarkTest* best = tests.data();
  for (const MarkTest& test : tests) {
    if (test.failure.empty() && (!best->failure.empty() || test.envelope.p_value < best->envelope.p_value))
      best = &test;
  }
  if (!best->failure.empty()) return "not tested";
  const auto& runs = best->envelope.departures;
  if (runs.empty() || best->p_holm > result.plan.test.envelope.alpha) return "";
  Envelope longest;
  longest.departures = {*std::max_element(runs.begin(), runs.end(), [](const Departure& a, const Departure& b) {
    return a.last - a.first < b.last - b.first;
  })};
  return best->statistic.name + " " + describe_departures(longest, distances_of(result, *best));
}

/// Returns a key that warnings of one kind share: their small letters, without what is quoted or in brackets. The
/// letters s and e are left out too, so that a plural matches its singular.
std::string kind_of_warning(std::string_view text) {
  std::string kind;
  char closing = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (closing != 0) {
      if (text[k] == closing) closing = 0;
    } else if (text[k] == '(' || (text[k] == '\'' && (k == 0 || text[k - 1] == ' '))) {
      closing = text[k] == '(' ? ')' : '\'';
    } else if (text.substr(k, 2) == "--") {
      break;  // A remedy may name a value.
    } else if (text[k] >= 'a' && text[k] <= 'z' && text[k] != 's' && text[k] != 'e') {
      kind += text[k];
    }
  }
  return kind;
}

}  // namespace

std::vector<TestName> test_names(std::span<const PatternResult> results) {
  std::vector<TestName> names;
  for (const PatternResult& result : results) {
    for (const MarkTest& test : result.tests) {
      const TestName name{test.statistic.name, test.weighting};
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
    }
  }
  return names;
}

std::string count_rejections(std::span<const PatternResult> results, double MarkTest::*adjusted_p) {
  std::map<TestName, std::pair<int, int>> counts;
  for (const PatternResult& result : results) {
    for (const MarkTest& test : result.tests) {
      if (!test.failure.empty()) continue;
      auto& [rejected, tested] = counts[{test.statistic.name, test.weighting}];
      rejected += test.*adjusted_p <= result.plan.test.envelope.alpha ? 1 : 0;
      ++tested;
    }
  }
  std::vector<std::string> parts;
  for (const TestName& name : test_names(results))
    parts.push_back(fmt::format("{} of {} by the {} {}", counts[name].first, counts[name].second, name_of(name.second),
                                name.first));
  return join(parts);
}

std::string short_name(const TestName& name) {
  return name.first + (name.second == Weighting::kHomogeneous ? " hom." : " inhom.");
}

bool needs_overview(std::span<const PatternResult> results) {
  // Each row takes several sentences, so more rows than this are easier to read as a table.
  constexpr std::size_t kMostRowsInWords = 4;
  std::size_t rows = 0;
  for (const PatternResult& result : results)
    rows += result.seed.replicate > 0 ? 0 : std::max<std::size_t>(result.data.pattern.marks.size(), 1);
  return rows > kMostRowsInWords;
}

TextTable overview_table(std::span<const PatternResult> results) {
  const auto names = test_names(results);
  const bool has_subsets = !results[0].data.subset.empty();
  const bool several = results[0].data.pattern.marks.size() > 1;
  TextTable table;
  if (has_subsets) table.columns = {{"Subset"}, {"Points", true}};
  if (several) table.columns.push_back({"Mark"});
  const std::size_t first = table.columns.size();
  for (const TestName& name : names) table.columns.push_back({short_name(name), true});
  table.columns.push_back({"Longest departure"});
  for (const PatternResult& result : results) {
    for (const auto own : tests_by_mark(result)) {
      auto& row = table.rows.emplace_back();
      if (has_subsets) row = {result.data.subset, std::to_string(result.data.pattern.points.size())};
      if (several) row.push_back(result.mark_name(own[0]));
      row.resize(first + names.size());
      for (const MarkTest& test : own) {
        row[first + (std::find(names.begin(), names.end(), TestName{test.statistic.name, test.weighting}) -
                     names.begin())] = test.failure.empty() ? format_p(test.p_holm) : "-";
      }
      row.push_back(strongest_departure(result, own));
    }
  }
  table.notes.push_back(
      fmt::format("The p-values are {}. If a row rejects, the last column gives the longest stretch of distances on "
                  "which its most significant curve leaves the envelope.",
                  several ? std::string("adjusted for the number of marks by Holm's method") +
                                (has_subsets ? ", but not for the number of subsets" : "")
                          : "not adjusted for the number of subsets"));
  if (results[0].plan.is_combined())
    table.notes.emplace_back("The functions are combined in one test, so they share its p-value.");
  return table;
}

std::string overview_text(std::span<const PatternResult> results) {
  const PatternResult& first = results[0];
  const bool has_subsets = !first.data.subset.empty();
  std::string text =
      wrap(has_subsets ? fmt::format("{}: {} ({}, {}).", describe_source(first.data.source, first.data.known_export),
                                     counted(results.size(), "pattern"), first.data.x_name, first.data.y_name)
                       : describe_data(first.data));
  const auto matrices = results.size() == 1 ? pair_matrices(first) : std::vector<TextTable>();
  for (const TextTable& table : matrices.empty() ? std::vector{overview_table(results)} : matrices)
    text += '\n' + to_plain(table);
  text += wrap(fmt::format("Rows that reject {} at the level {}: {}.", null_name(first.plan),
                           first.plan.test.envelope.alpha, count_rejections(results, &MarkTest::p_holm)));
  for (const std::string& sentence : smallest_p_findings(results)) text += wrap(sentence);
  for (const std::string& sentence : weighting_findings(results)) text += wrap(sentence);
  std::size_t trends = 0;
  for (const PatternResult& result : results) trends += result.trend_signs.size();
  if (trends > 0) {
    text +=
        wrap(fmt::format("In {} the mark shows a trend, which alone makes this test reject. To test for interaction "
                         "beyond the trend, use {}.",
                         counted(trends, "row"), spelt("null_model", "trend")));
  }
  if (const auto rivals = rival_explanations(first); trends == 0 && !rivals.empty()) text += wrap(rivals[0]);
  return text + '\n' +
         wrap((has_subsets ? "Settings, for " + first.data.subset + ": " : "Settings: ") +
              describe_methods(first).text());
}

std::vector<std::string> condense(const std::vector<SubsetWarning>& warnings, std::size_t subsets,
                                  std::size_t most_alike) {
  std::map<std::string, std::size_t> repeats;
  std::map<std::string, std::vector<const SubsetWarning*>> kinds;
  for (const SubsetWarning& warning : warnings) ++repeats[warning.text];
  const auto is_common = [&](const SubsetWarning& warning) {
    return !warning.is_failure && subsets > 1 && repeats[warning.text] >= subsets;
  };
  const auto key_of = [&](const SubsetWarning& warning) {
    return is_common(warning) ? warning.text : kind_of_warning(warning.text);
  };
  for (const SubsetWarning& warning : warnings) kinds[key_of(warning)].push_back(&warning);
  std::vector<std::string> lines;
  for (const SubsetWarning& warning : warnings) {
    const auto& alike = kinds[key_of(warning)];
    const bool once = is_common(warning) || alike.size() > most_alike;
    if (once && alike[0] != &warning) continue;
    std::string& line = lines.emplace_back(
        warning.subset.empty() || is_common(warning) ? warning.text : warning.subset + ": " + warning.text);
    if (once && !is_common(warning))
      line += fmt::format("{} marklab left out {} of this kind. {} lists them all.", line.ends_with('.') ? "" : ".",
                          counted(alike.size() - 1, "more warning"), spelt("format", "json"));
  }
  return lines;
}

}  // namespace marklab
