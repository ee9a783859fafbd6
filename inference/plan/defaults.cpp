#include "inference/plan/defaults.hpp"

namespace marklab {
namespace {

/// The global normalisation makes its own estimate of the intensity, so it would ignore one that the user has chosen.
Normalisation default_normalisation(const AnalysisOptions& options, const SpaceKind& space) {
  const auto& bandwidth = options.intensity_bandwidth;
  const bool chose_bandwidth = bandwidth && (bandwidth->rule != space.bandwidth_rules[0] || options.as_revision_2);
  const bool chose_intensity = options.intensity.method != IntensityMethod::kKernel || chose_bandwidth ||
                               options.leave_one_out || options.intensity_edge != AnalysisOptions().intensity_edge;
  return chose_intensity ? Normalisation::kLocal : Normalisation::kGlobal;
}

}  // namespace

std::vector<Statistic> default_statistics(const AnalysisOptions& options, const NullModel& null, MarkKind kind) {
  if (options.joint) return parse_statistics("variogram");
  if (!options.against.empty()) return parse_statistics("shimatani");
  return parse_statistics(kind == MarkKind::kNumbers ? null.default_for_numbers : null.default_for_categories);
}

Correction default_correction(const SpaceKind& space, Function function) {
  return function == Function::kMarkCorrelation ? space.corrections[0] : space.count_correction;
}

// The spline gets four intervals along the longer side, or two in a box, where four would give it 343 terms.
double default_knot_spacing(const Box& box) { return box.longer_side() / (box.depth() > 0 ? 2 : 4); }

AnalysisOptions with_defaults(AnalysisOptions options, const DataShape& data) {
  const SpaceKind& space = data.space.kind();
  if (!options.normalisation) options.normalisation = default_normalisation(options, space);
  if (!options.intensity_bandwidth) options.intensity_bandwidth = BandwidthPlan{space.bandwidth_rules[0]};
  if (!options.correction) options.correction = default_correction(space, options.function);
  if (options.function == Function::kK) options.smoothing = Smoothing::kCumulative;
  if (!options.group_null) options.group_null = options.as_revision_2 ? GroupNull::kShuffle : GroupNull::kSigns;
  // Random signs cannot keep a subject within its block.
  if (data.has_blocks) options.group_null = GroupNull::kShuffle;
  if (!data.is_study) return options;

  if (!options.r_max) options.r_max = data.space.default_r_max(nullptr);
  if (!data.has_marks()) {
    options.statistic.clear();
  } else if (options.statistic.empty()) {
    options.statistic = default_statistics(options, *options.null_model.model,
                                           data.has_numbers ? MarkKind::kNumbers : MarkKind::kCategories);
  }
  return options;
}

}  // namespace marklab
