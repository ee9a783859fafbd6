#include "present/words/slide_screen.hpp"

#include <boost/math/special_functions/beta.hpp>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/overview.hpp"
#include "present/words/reading_doubts.hpp"
#include "present/words/smallest_p.hpp"

namespace marklab {
namespace {

bool has_cubes(const ScreenResult& result) { return result.data.subsets[0].pattern.space->kind().axes == 3; }

/// Whether plainly more controls pass than chance explains.
bool do_controls_show_artefacts(const ScreenResult& result, const ScreenCounts& counts) {
  constexpr double kLevel = 0.01;
  const auto [kind, tested, passing] = counts.all_controls;
  return passing > 0 && boost::math::ibeta(static_cast<double>(passing), static_cast<double>(tested - passing + 1),
                                           result.findings.cut_off) < kLevel;
}

std::string warn_about_controls(const ScreenResult& result, const ScreenCounts& counts) {
  const std::string cause = result.is_matched()
                                ? "The slide has"
                                : fmt::format(
                                      "The points were not matched on size, and larger cells tend to have more of "
                                      "every mark, controls included. So first try {} for counts, or {} for a measured "
                                      "size. If the controls still pass, the slide has",
                                      spelt("size", "total"), spelt("size", "COLUMN"));
  return fmt::format(
      "{} of the {} controls would pass as patterned, which is more than chance explains, so the false discovery rate "
      "is higher than stated. {} an artefact, such as uneven background or fields of view that differ. If the fields "
      "of view differ, name their column with {}, so that each is shuffled separately.",
      counts.all_controls.passing, counts.all_controls.tested, cause, spelt("by"));
}

std::vector<std::string> warnings_about_places(const ScreenResult& result) {
  // Chance moves the sum of the finest grid by about the root of the number of points, and each repeated cell adds
  // about 1 to that sum. Fewer repeats than this share of the root hardly change a score.
  constexpr double kHarmlessRepeats = 0.2;
  // Even the largest real slide needs no more grids than there are, give or take a halving or two.
  constexpr std::size_t kMostSkippedHalvings = 3;
  const ScreenFindings& findings = result.findings;
  std::vector<std::string> warnings;
  if (static_cast<double>(findings.coincident_points) > kHarmlessRepeats * std::sqrt(result.point_count())) {
    warnings.push_back(fmt::format(
        "{} share their place with another. If some cells are in the data twice, as where tiles overlap, that alone "
        "gives every mark a pattern at the smallest scale. Remove the repeats.",
        counted(findings.coincident_points, "point")));
  }
  if (findings.sides.first_halving > kMostSkippedHalvings) {
    warnings.push_back(
        fmt::format("The points span a distance of {}, but fill very little of that range. If a few of them have a "
                    "wrong coordinate, leave them out with {}.",
                    rounded(findings.sides.extent), spelt("where")));
  }
  return warnings;
}

std::string describe_untested(const ScreenResult& result, const ScreenCounts& counts) {
  const ScreenedMark& first = result.findings.ranking[counts.tested];
  const std::string name = quote(result.mark_of(first).name);
  if (counts.untested == 1) return fmt::format("{} could not be tested: {}.", name, first.failure);
  return fmt::format("{} marks could not be tested. The first is {}: {}.", counts.untested, name, first.failure);
}

}  // namespace

std::string format_score(double score) {
  const std::string text = fmt::format("{:.1f}", score);
  return text == "-0.0" ? "0.0" : text;
}

std::string describe_slide(const ScreenResult& result) {
  const std::vector<Dataset>& subsets = result.data.subsets;
  const Dataset& first = subsets[0];
  const std::size_t controls = std::count_if(result.data.slide.marks.begin(), result.data.slide.marks.end(),
                                             [](const SlideMark& mark) { return !mark.control.empty(); });
  return fmt::format("{}: {} ({}, {}{}){}, with {}{}.", describe_source(first.source, first.known_export),
                     counted(result.point_count(), "point"), printable(first.x_name), printable(first.y_name),
                     has_cubes(result) ? ", " + printable(first.z_name) : "",
                     first.subset.empty() ? "" : " in " + counted(subsets.size(), "group"),
                     counted(result.data.slide.marks.size() - controls, "mark"),
                     controls > 0 ? " and " + counted(controls, "control") : "");
}

std::vector<std::string> screen_findings(const ScreenResult& result) {
  const ScreenCounts counts = result.counts();
  std::vector sentences{fmt::format("At a false discovery rate of {}, {} of {} {} a pattern{}.", result.plan.alpha,
                                    counts.found, counted(counts.tested, "mark"), counts.found == 1 ? "has" : "have",
                                    result.is_matched() ? " beyond what the points' sizes explain" : "")};
  if (counts.untested > 0) sentences.push_back(describe_untested(result, counts));
  if (counts.found > 0 && result.data.marks_in_total > 0) {
    sentences.emplace_back(
        "A point's size was taken to be the total of its marks, so what was found is a pattern in a mark's share of "
        "that total. A share also changes where other marks rise or fall.");
    if (!result.data.measured_size.empty())
      sentences.push_back("To match on a measured size instead, use " + spelt("size", result.data.measured_size) + ".");
  }
  if (counts.tested > 0 && is_smallest_p(result.findings.ranking[0].p_value, result.findings.pooled_shuffles)) {
    if (result.findings.pooled_shuffles > result.findings.shuffles)
      sentences.push_back(
          fmt::format("The marks share their permutations, so each mark is compared with {} shuffled scores.",
                      result.findings.pooled_shuffles));
    sentences.push_back(fmt::format("The p-value {} is {}", format_p(result.findings.ranking[0].p_value),
                                    smallest_possible_with(result.findings.shuffles, "permutations", " of each mark")));
  }
  return sentences;
}

std::vector<std::string> control_findings(const ScreenResult& result) {
  const ScreenCounts counts = result.counts();
  const auto [kind, tested, passing] = counts.all_controls;
  if (tested == 0) return {};
  std::vector<std::string> kinds;
  kinds.reserve(counts.controls.size());
  for (const ControlCount& each : counts.controls)
    kinds.push_back(fmt::format("{} of {} {}", each.passing, each.tested, quote(each.kind)));
  std::vector sentences{
      fmt::format("Of {}, {} would pass as patterned{}. The number of controls expected to pass by chance is {}.",
                  counted(tested, "control"), passing, kinds.size() > 1 ? " (" + join(kinds) + ")" : "",
                  rounded(static_cast<double>(tested) * result.findings.cut_off, 2))};
  if (passing > 0 && counts.found > 0) {
    const double expected = static_cast<double>(passing * counts.tested) / static_cast<double>(tested);
    sentences.push_back(fmt::format(
        "If marks without a pattern pass as often as the controls do, about {:.0f} of the {} found would be false.",
        std::min(expected, static_cast<double>(counts.found)), counted(counts.found, "mark")));
  }
  return sentences;
}

std::vector<std::string> warnings_of(const ScreenResult& result) {
  std::vector<SubsetWarning> of_subsets;
  for (const Dataset& subset : result.data.subsets) {
    for (std::string& text : describe(subset.doubts)) of_subsets.push_back({subset.subset, std::move(text)});
  }
  for (const SubsetFailure& failure : result.left_out)
    of_subsets.push_back({failure.subset, "left out: " + failure.reason, /*is_failure=*/true});
  std::vector<std::string> warnings = condense(of_subsets, result.data.subsets.size(), /*most_alike=*/1);
  for (std::string& text : describe(result.data.doubts)) warnings.push_back(std::move(text));
  for (std::string& text : warnings_about_places(result)) warnings.push_back(std::move(text));

  const ScreenCounts counts = result.counts();
  if (do_controls_show_artefacts(result, counts)) warnings.push_back(warn_about_controls(result, counts));
  const ScreenedMark& first = result.findings.ranking[0];
  if (counts.tested > 0 && !first.passes && is_smallest_p(first.p_value, result.findings.pooled_shuffles)) {
    warnings.push_back(
        fmt::format("{} has the smallest p-value that the shuffles allow, and is still not found. To detect a single "
                    "mark at this false discovery rate, use {}.",
                    quote(result.mark_of(first).name),
                    spelt("permutations", fmt::format("{:.0f}", std::ceil(2 / result.plan.alpha)))));
  }
  return warnings;
}

Paragraph describe_methods(const ScreenResult& result) {
  const ScreenFindings& findings = result.findings;
  const char* square = has_cubes(result) ? "cube" : "square";
  const bool has_subsets = result.data.subsets.size() > 1;
  Paragraph methods;
  methods.add(fmt::format("Each mark without negative values was replaced by its square root. Then {} was subtracted.",
                          result.is_matched() ? "the value expected for each point's size" : "each mark's mean"));
  methods.add(fmt::format(
      "The products of these values were summed over the pairs of points that share a {0}, in {1} of {0}s with sides "
      "from {2} to {3}.",
      square, counted(findings.sides.count, "grid"), rounded(findings.sides.side(findings.sides.count - 1), 3),
      rounded(findings.sides.side(0), 3)));
  if (has_subsets) methods.add("Each group was centred and shuffled by itself, and the groups' sums were added.");
  if (result.is_matched())
    methods.add(fmt::format("The points were sorted by {}, and that order was cut into {}.",
                            name_size(result.data.size, result.data.marks_in_total), counted(findings.runs, "run")));
  methods.add(fmt::format("Each mark was shuffled {} times{} (seed {}).", findings.shuffles,
                          result.is_matched() ? " within the runs" : "", result.plan.seed));
  if (findings.left_out_of_total > 0) {
    methods.add(
        fmt::format("A strong pattern also shows in the total, so {} with such a pattern {} then left out of the "
                    "total, and the other marks were tested again.",
                    counted(findings.left_out_of_total, "mark"), findings.left_out_of_total == 1 ? "was" : "were"));
  }
  methods.add(
      fmt::format("The sums were standardised by the shuffles of marks that are about as sparse. A mark's score is its "
                  "largest standardised sum, and was ranked among the {} shuffled scores of all marks.",
                  findings.pooled_shuffles));
  methods.add(fmt::format(
      "The p-values are valid on average over the marks, and were adjusted for the false discovery rate ({}).",
      methods.cite(Work::kBenjamini1995)));
  return methods;
}

TextTable ranking_table(const ScreenResult& result, std::size_t most, bool of_controls) {
  TextTable table{{{"Rank", true}, {of_controls ? "Control" : "Mark"}, {"Score", true}, {"Scale", true}, {"p", true}}};
  table.columns.push_back(of_controls ? TextTable::Column{"Would pass"} : TextTable::Column{"FDR p", true});
  for (const ScreenedMark& row : result.best(most, of_controls)) {
    const char* verdict = row.passes ? "yes" : "no";
    table.rows.push_back({std::to_string(table.rows.size() + 1), result.mark_of(row).name, format_score(row.score),
                          rounded(row.scale, 3), format_p(row.p_value), of_controls ? verdict : format_p(row.p_fdr)});
  }
  if (of_controls) return table;
  table.notes.push_back(
      fmt::format("The score measures how alike a mark is at nearby points, and chance alone gives a score above 2.2 "
                  "one time in twenty. The scale is a rough size of the mark's patches: the side of the {}s in which "
                  "its pattern is clearest. FDR p is the p-value adjusted for the false discovery rate.",
                  has_cubes(result) ? "cube" : "square"));
  if (const std::size_t tested = result.counts().tested; tested > most)
    table.notes.push_back(
        fmt::format("These are the best {} of {} marks. {} gives them all.", most, tested, spelt("format", "csv")));
  return table;
}

std::string lead_to_envelopes(const ScreenResult& result) {
  return fmt::format(
      "To see the distances at which the best marks are patterned{}, test each with the command below. Its p-values do "
      "not allow for the marks having been picked as the best.",
      result.data.subsets.size() > 1 ? " in each group" : "");
}

std::string screen_text(const ScreenResult& result, bool full) {
  constexpr std::size_t kMostRows = 20;
  std::string text = wrap(describe_slide(result)) + '\n' +
                     to_plain(ranking_table(result, full ? result.findings.ranking.size() : kMostRows)) + '\n' +
                     wrap(join(screen_findings(result), " ")) + '\n';
  if (const auto controls = control_findings(result); !controls.empty()) {
    text += wrap(join(controls, " ")) + '\n';
    if (full) text += to_plain(ranking_table(result, result.findings.ranking.size(), /*of_controls=*/true)) + '\n';
  }
  return text + wrap("Settings: " + describe_methods(result).text()) + '\n' + wrap(lead_to_envelopes(result)) + "  " +
         result.next_command + '\n';
}

}  // namespace marklab
