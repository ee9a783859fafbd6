#include "studies/replicate_draw.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/statistics/combined_marks.hpp"

namespace marklab {
namespace {

/// Appends `more` to `all`. Categories are matched by their names, since their codes can differ between samples.
void append_marks(Marks& all, const Marks& more) {
  all.name = more.name;
  if (all.problem.empty()) all.problem = more.problem;
  for (double value : more.values) {
    if (more.is_categorical() && std::isfinite(value))
      value = place_in(all.categories, more.categories[static_cast<std::size_t>(value)]);
    all.values.push_back(value);
  }
  all.components.resize(more.components.size());
  for (std::size_t k = 0; k < more.components.size(); ++k) append_marks(all.components[k], more.components[k]);
}

std::vector<double> total_of_components(const Sample& sample) {
  std::vector<double> totals(sample.points.size());
  for (const Marks& component : sample.marks[0].components) {
    for (std::size_t k = 0; k < component.values.size(); ++k) totals[k] += component.values[k];
  }
  return totals;
}

}  // namespace

ReplicateDraw draw_samples(const CellSetup& setup, const RandomStream& stream, const Progress& progress) {
  if (setup.groups.empty()) return {{setup.model.draw(stream, progress)}};
  ReplicateDraw drawn;
  Experiment& layout = drawn.layout;
  for (const auto& [group, model] : setup.groups) {
    for (std::size_t subject = 0; subject < group.subjects; ++subject) {
      const RandomStream own = stream.child("group").child(group.name).child(subject);
      const Parameters of_subject = draw_for_subject(group, own);
      for (std::size_t pattern = 0; pattern < group.patterns; ++pattern) {
        drawn.samples.push_back(model.draw(own.child(pattern), progress, of_subject));
        layout.subject_of.push_back(layout.subjects.size());
      }
      layout.subjects.push_back({static_cast<std::uint32_t>(layout.groups.size()), 0});
    }
    layout.groups.push_back(group.name);
  }
  return drawn;
}

Pattern pattern_for(const Sample& sample, const Model& model, const Variant& variant) {
  Pattern pattern{model.space(), sample.points, sample.marks};
  std::vector<Marks> against;
  if (variant.against_variable) {
    Marks& second = against.emplace_back(sample.variables[*variant.against_variable]);
    if (!second.is_finite()) second.problem = "a value is not a finite number";
  }
  for (Marks& marks : pattern.marks) {
    if (marks.problem.empty())
      marks = combine_marks(marks.components.empty() ? std::vector{marks} : marks.components, against,
                            variant.plan.joint)[0];
  }
  if (variant.intensity_variable) pattern.intensity = sample.variables[*variant.intensity_variable].values;
  if (variant.options.intensity.method == IntensityMethod::kKnown) pattern.intensity_surface = sample.intensity;
  for (const Covariate& surface : sample.surfaces) {
    if (std::count(variant.surfaces.begin(), variant.surfaces.end(), surface.name) == 0) continue;
    pattern.covariates.push_back(surface);
    if (surface.name == variant.options.intensity.column) pattern.intensity_surface = surface.value;
  }
  const NullModel& null = *variant.options.null_model.model;
  if (!null.needs_zones) return pattern;
  const std::vector<double> labels =
      variant.zone_variable ? sample.variables[*variant.zone_variable].values : total_of_components(sample);
  if (std::any_of(labels.begin(), labels.end(), [](double label) { return std::isnan(label); })) {
    fail<Untestable>("a point's {} is not a number", null.matches_sizes ? "size" : "zone");
  }
  pattern.zones = null.zones_from(labels);
  return pattern;
}

Experiment experiment_for(const ReplicateDraw& drawn, const CellSetup& setup, const Variant& variant) {
  const Experiment& layout = drawn.layout;
  Experiment experiment = layout;
  if (variant.plan.comparison.unit == Unit::kPattern) experiment.subjects.clear();
  for (std::size_t k = 0; k < drawn.samples.size(); ++k) {
    const Subject subject = layout.subjects[layout.subject_of[k]];
    experiment.patterns.push_back(pattern_for(drawn.samples[k], setup.groups[subject.group].second, variant));
    if (variant.plan.comparison.unit != Unit::kPattern) continue;
    experiment.subject_of[k] = k;
    experiment.subjects.push_back(subject);
  }
  return experiment;
}

Sample pooled(const ReplicateDraw& drawn) {
  const Experiment& layout = drawn.layout;
  if (layout.groups.empty()) return drawn.samples[0];
  Sample all{
      {}, std::vector<Marks>(drawn.samples[0].variables.size()), std::vector<Marks>(drawn.samples[0].marks.size())};
  std::array<Marks, 3> labels{{{"group", {}, layout.groups}, {"subject"}, {"pattern"}}};
  for (std::size_t index = 0; index < drawn.samples.size(); ++index) {
    const Sample& sample = drawn.samples[index];
    const std::size_t subject = layout.subject_of[index];
    all.points.insert(all.points.end(), sample.points.begin(), sample.points.end());
    for (std::size_t k = 0; k < all.variables.size(); ++k) append_marks(all.variables[k], sample.variables[k]);
    for (std::size_t k = 0; k < all.marks.size(); ++k) append_marks(all.marks[k], sample.marks[k]);
    labels[0].values.resize(all.points.size(), layout.subjects[subject].group);
    labels[1].values.resize(all.points.size(), static_cast<double>(subject + 1));
    labels[2].values.resize(all.points.size(), static_cast<double>(index + 1));
  }
  all.variables.insert(all.variables.end(), labels.begin(), labels.end());
  return all;
}

}  // namespace marklab
