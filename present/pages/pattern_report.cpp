#include "present/pages/pattern_report.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "present/pages/pattern_plots.hpp"
#include "present/pages/space_drawing.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/methods.hpp"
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

void add_maps(Page& page, const MappedResult& mapped, std::size_t mark, bool with_intensity) {
  const Dataset& data = mapped.result.data;
  const Maps& maps = mapped.maps;
  const Marks& marks = data.pattern.marks[mark];
  std::vector panels{plot_points(
      data, marks, fmt::format("Points, {} by {}", marks.is_categorical() ? "coloured" : "sized", marks.name))};
  if (const auto front = front_view(data))
    panels.push_back(plot_points(*front, marks, "The same, seen from the front"));
  const std::string per_size = std::string("Points per unit ") + data.pattern.space->kind().measure;
  const auto plot_values = [&](const std::vector<double>& values, const std::string& title, const std::string& scale) {
    return maps.grid ? plot_map(data, *maps.grid, values, title, scale) : plot_point_values(data, values, title, scale);
  };
  if (with_intensity && !data.pattern.intensity.empty()) {
    panels.push_back(plot_point_values(data, data.pattern.intensity, "Intensity, as given", per_size));
  } else if (with_intensity && !maps.intensity.empty()) {
    panels.push_back(plot_values(maps.intensity, "Intensity", per_size));
  }
  std::string caption =
      fmt::format("The pattern and its {}, marked by {}.", data.pattern.space->kind().name, quote(marks.name));
  for (const MarkMap& map : maps.marks) {
    if (map.name != marks.name) continue;
    panels.push_back(plot_values(map.mean, "Smoothed mean of " + marks.name, "Mean"));
    panels.push_back(plot_values(map.variance, "Smoothed variance of " + marks.name, "Variance"));
    caption +=
        fmt::format(" The mean and variance are Nadaraya–Watson estimates with a Gaussian kernel of bandwidth {}.",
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
  page.figure(panels, shown.size() < kMostShown ? "The marks, as they enter the test."
                                                : "The first of the marks, as they enter the test.");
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
        "The fitted trend, and the residuals that are tested. Variation broader than the fit can follow counts as "
        "trend, and the rest as interaction.");
  }
  for (const Statistic& statistic : result.plan.statistics_for(kind_of(marks))) {
    const auto panels = plot_envelopes(result, mark, statistic.name);
    if (panels.empty()) continue;
    page.figure(panels, fmt::format("The mark {} function of {}. {}", statistic.name, quote(marks.label()),
                                    envelope_caption(result.plan)));
  }
}

}  // namespace

Page pattern_report(const std::vector<MappedResult>& results, const std::vector<std::string>& failures) {
  const PatternResult& first = results.at(0).result;
  Page page("Mark correlation in " + std::filesystem::path(first.data.source).filename().string());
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
    std::size_t drawn = 0;
    for (const std::size_t mark : mapped.shown) {
      if (marks[mark].problem.empty()) add_mark(page, mapped, mark, drawn++ == 0);
    }
  });
  each_subset("Methods", [&](const MappedResult& mapped) { page.methods(describe_methods(mapped.result)); });
  return page;
}

}  // namespace marklab
