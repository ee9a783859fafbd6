#include "present/pages/pattern_report.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/pages/space_drawing.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/pair_matrix.hpp"
#include "present/words/screen.hpp"

namespace marklab {
namespace {

void add_findings(Page& page, const PatternResult& result) {
  const bool is_screen = result.plan.test.is_screen;
  auto sentences = is_screen ? screen_findings(result) : findings(result);
  page.paragraph(describe_data(result.data) + " " + sentences[0]);
  sentences.erase(sentences.begin());
  page.list(sentences);
  page.list(warnings_of(result), true);
  for (const TextTable& matrix : pair_matrices(result)) page.table(matrix);
  page.table(is_screen ? screen_table(result) : tests_table(result));
}

Plot plot_values(const MappedResult& mapped, const std::vector<double>& values, const std::string& title,
                 const std::string& scale) {
  const auto& grid = mapped.maps.grid;
  return grid ? plot_map(mapped.result.data, *grid, values, title, scale)
              : plot_point_values(mapped.result.data, values, title, scale);
}

void add_intensity(const MappedResult& mapped, std::vector<Plot>& panels) {
  const Dataset& data = mapped.result.data;
  const std::string per_size = std::string("Points per unit ") + data.pattern.space->kind().measure;
  if (!data.pattern.intensity.empty()) {
    panels.push_back(plot_point_values(data, data.pattern.intensity, "Intensity, as given", per_size));
  } else if (!mapped.maps.intensity.empty()) {
    panels.push_back(plot_values(mapped, mapped.maps.intensity, "Intensity", per_size));
  }
}

/// Adds the figures of a test of the points themselves.
void add_points(Page& page, const MappedResult& mapped) {
  const PatternResult& result = mapped.result;
  std::vector panels{plot_unmarked_points(result.data)};
  if (const auto front = front_view(result.data)) panels.push_back(plot_unmarked_points(*front));
  add_intensity(mapped, panels);
  const SpaceKind& space = result.data.pattern.space->kind();
  page.figure(panels, fmt::format("The pattern and its {}{}.", space.name,
                                  space.axes == 3 ? ", from above and from the front" : ""));
  for (const CurvePlan& curve : result.plan.curves) {
    page.figure(plot_envelopes(result, 0, curve.statistic.name),
                fmt::format("The {} of the points. {}", words_for(result.plan.functions[curve.function].function),
                            envelope_caption(result.plan)));
  }
}

void add_maps(Page& page, const MappedResult& mapped, std::size_t mark, bool with_intensity) {
  const Dataset& data = mapped.result.data;
  const Maps& maps = mapped.maps;
  const Marks& marks = data.pattern.marks[mark];
  std::vector panels{plot_points(
      data, marks, fmt::format("Points, {} by {}", marks.is_categorical() ? "coloured" : "sized", marks.name))};
  if (const auto front = front_view(data))
    panels.push_back(plot_points(*front, marks, "The same, seen from the front"));
  if (with_intensity) add_intensity(mapped, panels);
  std::string caption =
      fmt::format("The pattern and its {}, marked by {}.", data.pattern.space->kind().name, quote(marks.name));
  for (const MarkMap& map : maps.marks) {
    if (map.name != marks.name) continue;
    panels.push_back(plot_values(mapped, map.mean, "Smoothed mean of " + marks.name, "Mean"));
    panels.push_back(plot_values(mapped, map.variance, "Smoothed variance of " + marks.name, "Variance"));
    caption += fmt::format(
        " The maps of the mean and the variance are smoothed with a Gaussian kernel of bandwidth {} (Nadaraya–Watson "
        "estimates).",
        rounded(maps.bandwidth));
  }
  page.figure(panels, caption);
}

/// Plots the marks that make up the pairs of marks or the joint mark, each of them once.
void add_parts(Page& page, const Dataset& data) {
  // A joint mark can have hundreds of components, and each would be a panel.
  constexpr std::size_t kMostShown = 8;
  std::set<std::string> shown;
  std::vector<Plot> panels;
  const auto add = [&](const Marks& marks) {
    if (marks.problem.empty() && shown.size() < kMostShown && shown.insert(marks.name).second)
      panels.push_back(plot_points(data, marks, "Points, sized by " + marks.name));
  };
  for (const Marks& marks : data.pattern.marks) {
    if (marks.components.empty()) add(marks);
    for (const Marks& part : marks.components.empty() ? marks.against : marks.components) add(part);
  }
  page.figure(panels, shown.size() < kMostShown ? "The marks that were tested."
                                                : "The first few of the marks that were tested.");
}

void add_mark(Page& page, const MappedResult& mapped, std::size_t mark, bool first) {
  const PatternResult& result = mapped.result;
  const Marks& marks = result.data.pattern.marks[mark];
  if (!marks.is_combined()) add_maps(page, mapped, mark, first);
  if (marks.is_combined() && first) add_parts(page, result.data);
  if (mark < result.fits.size() && !result.fits[mark].trend.residuals.empty()) {
    const TrendFit& fit = result.fits[mark].trend;
    page.figure(
        {plot_point_values(result.data, fit.mean, "Fitted trend of " + marks.name, "Fitted mean"),
         plot_point_values(result.data, fit.scale, "Fitted spread of " + marks.name, "Fitted standard deviation"),
         plot_points(result.data, {.values = fit.residuals}, "Standardised residuals of " + marks.name, true)},
        "The fitted trend, and the residuals that are tested. Variation that is broad enough for the fit to follow "
        "counts as trend, and any finer variation counts as interaction.");
  }
  for (const Statistic& statistic : result.plan.statistics_for(kind_of(marks))) {
    const auto panels = plot_envelopes(result, mark, statistic.name);
    if (panels.empty()) continue;
    page.figure(panels, fmt::format("The curve of the statistic {} for {}. {}", quote(statistic.name),
                                    quote(marks.label()), envelope_caption(result.plan)));
  }
}

}  // namespace

Page pattern_report(const std::vector<MappedResult>& results, const std::vector<std::string>& failures) {
  const PatternResult& first = results.at(0).result;
  Page page(words_for(*first.plan.null.model).report_title +
            std::filesystem::path(first.data.source).filename().string());
  const auto each_subset = [&](const std::string& heading, const auto& add) {
    page.heading(heading);
    for (const MappedResult& mapped : results) {
      if (!mapped.result.data.subset.empty()) page.heading(mapped.result.data.subset, 3);
      add(mapped);
    }
  };
  each_subset("Findings", [&](const MappedResult& mapped) { add_findings(page, mapped.result); });
  page.list(failures, true);
  each_subset("Figures", [&](const MappedResult& mapped) {
    const auto& marks = mapped.result.data.pattern.marks;
    if (marks.empty()) return add_points(page, mapped);
    std::size_t drawn = 0;
    for (const std::size_t mark : mapped.shown) {
      if (marks[mark].problem.empty()) add_mark(page, mapped, mark, drawn++ == 0);
    }
  });
  each_subset("Methods", [&](const MappedResult& mapped) { page.methods(describe_methods(mapped.result)); });
  return page;
}

}  // namespace marklab
