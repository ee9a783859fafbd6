#include "present/pages/screen_report.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <filesystem>
#include <numeric>

#include "core/base/text.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/pages/subset_maps.hpp"
#include "present/words/findings.hpp"
#include "present/words/slide_screen.hpp"

namespace marklab {
namespace {

std::vector<SubsetMaps> largest_subsets(const ScreenResult& result) {
  constexpr std::size_t kMostSubsets = 2;
  const Slide& slide = result.data.slide;
  std::vector<std::size_t> order(slide.parts.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return slide.parts[a].points.size() > slide.parts[b].points.size();
  });
  std::vector<SubsetMaps> maps;
  for (const std::size_t subset : std::span(order).first(std::min(kMostSubsets, order.size()))) {
    std::size_t first_point = 0;
    for (std::size_t k = 0; k < subset; ++k) first_point += slide.parts[k].points.size();
    maps.emplace_back(result.data.subsets[subset], slide.parts[subset].sizes, first_point);
  }
  return maps;
}

/// Plots the p-values against those that chance would give, for the marks and for the controls.
Plot plot_p_values(const ScreenResult& result) {
  const std::size_t all = result.findings.ranking.size();
  const double reach = std::log10(static_cast<double>(result.findings.pooled_shuffles + 1));
  Plot plot("The p-values against chance",
            Axis::around("\u2212log10 p that chance would give", {0, std::log10(2 * static_cast<double>(all))}),
            Axis::around("\u2212log10 p", {0, reach}));
  const double end = std::min(reach, std::log10(2 * static_cast<double>(all)));
  plot.line({0, end}, {0, end}, {Symbol::kDashes, colour::kGrey});
  plot.legend({Symbol::kDashes, colour::kGrey}, "no pattern");
  for (const bool of_controls : {false, true}) {
    // Further down the ranking, dots this close would only cover each other.
    constexpr double kLeastGap = 0.01;
    const std::vector<ScreenedMark> rows = result.best(all, of_controls);
    const Style style{of_controls ? Symbol::kSquare : Symbol::kDot, of_controls ? colour::kVermilion : colour::kBlue};
    double last = kInfinity;
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const double expected = -std::log10((static_cast<double>(k) + 0.5) / static_cast<double>(rows.size()));
      if (last - expected < kLeastGap) continue;
      last = expected;
      plot.marker({expected, -std::log10(rows[k].p_value)}, style,
                  result.mark_of(rows[k]).name + ": p = " + format_p(rows[k].p_value), 2.5);
    }
    if (!rows.empty()) plot.legend(style, of_controls ? "controls" : "marks");
  }
  return plot;
}

std::vector<Plot> mark_maps(const ScreenResult& result, const std::vector<SubsetMaps>& subsets,
                            const std::vector<ScreenedMark>& rows) {
  std::vector<std::size_t> marks(rows.size());
  std::transform(rows.begin(), rows.end(), marks.begin(), [](const ScreenedMark& row) { return row.mark; });
  const MarkBatch batch = result.data.slide.read(marks);
  std::vector<Plot> panels;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const std::string title = fmt::format("{} (score {})", shorten(result.mark_of(rows[k]).name, kMarkWidthInTitle),
                                          format_score(rows[k].score));
    for (const SubsetMaps& subset : subsets) panels.push_back(subset.of_mark(batch.marks[k], rows[k].scale, title));
  }
  return panels;
}

}  // namespace

Page screen_report(const ScreenResult& result) {
  constexpr std::size_t kMostRows = 30;
  constexpr std::size_t kMostControlRows = 10;
  constexpr std::size_t kMostMaps = 8;
  constexpr std::size_t kMostControlMaps = 2;
  const std::vector<SubsetMaps> subsets = largest_subsets(result);
  const Dataset& first = result.data.subsets[0];
  const std::string view =
      std::string(first.pattern.space->kind().axes == 3 ? " The points are seen from above." : "") +
      (subsets.size() < result.data.subsets.size() ? " Only the largest groups are shown." : "");

  Page page("Screen of " + std::filesystem::path(first.source).filename().string());
  page.heading("Findings");
  page.paragraph(describe_slide(result) + " " + join(screen_findings(result), " "));
  page.list(warnings_of(result), true);
  page.figure({plot_p_values(result)},
              "Each mark's p-value is plotted against the one that chance would give at its rank. Marks without a "
              "pattern lie along the dashed line, and patterned marks lie above it.");
  page.heading("Ranking");
  page.table(ranking_table(result, kMostRows));

  // The marks and the controls are read together, since each reading goes through the whole file.
  std::vector<ScreenedMark> mapped = result.best(kMostMaps);
  const auto marks_end = static_cast<std::ptrdiff_t>(mapped.size() * subsets.size());
  for (const ScreenedMark& row : result.best(kMostControlMaps, /*of_controls=*/true)) mapped.push_back(row);
  const std::vector<Plot> maps = mark_maps(result, subsets, mapped);
  page.heading("Maps");
  if (marks_end > 0)
    page.figure({maps.begin(), maps.begin() + marks_end},
                "The marks with the highest scores, each smoothed to suit its scale." + view);
  if (result.is_matched()) {
    std::vector<Plot> panels;
    panels.reserve(subsets.size());
    for (const SubsetMaps& subset : subsets)
      panels.push_back(subset.of_sizes(shorten(result.data.size, kMarkWidthInTitle)));
    page.figure(panels,
                "The sizes of the points. Marks were shuffled only among points of similar size, so a mark that merely "
                "follows this map is not found." +
                    view);
  }
  if (const auto sentences = control_findings(result); !sentences.empty()) {
    page.heading("Controls");
    page.paragraph(join(sentences, " "));
    page.table(ranking_table(result, kMostControlRows, /*of_controls=*/true));
    page.figure({maps.begin() + marks_end, maps.end()}, "The controls with the highest scores." + view);
  }
  page.heading("Exact tests");
  page.paragraph(lead_to_envelopes(result));
  page.listing(result.next_command);
  page.heading("Methods");
  page.methods(describe_methods(result));
  return page;
}

}  // namespace marklab
