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

/// On a network K is already a length, and so takes the place of L.
Function default_function(const NullModel& null, const SpaceKind& space) {
  if (!null.draws_points()) return Function::kMarkCorrelation;
  return space.has_straight_distances() ? Function::kL : Function::kK;
}

}  // namespace

std::vector<Statistic> default_statistics(const AnalysisOptions& options, const NullModel& null, MarkKind kind) {
  if (options.joint) return parse_statistics("variogram");
  if (!options.against.empty()) return parse_statistics("shimatani");
  return parse_statistics(kind == MarkKind::kNumbers ? null.default_for_numbers : null.default_for_categories);
}

Correction correction_for(Function function, std::optional<Correction> named, const DataShape& data) {
  if (is_nearest(function))
    return data.has_marks() || named == Correction::kNone ? Correction::kNone : Correction::kBorder;
  if (named && *named != Correction::kBorder) return *named;
  const SpaceKind& space = data.space.kind();
  return function == Function::kMarkCorrelation ? space.corrections[0] : space.count_correction;
}

// The work grows as the product of the two stages. Ten patterns within the level are enough to place its cut-off.
std::size_t second_stage_size(std::size_t permutations, double alpha) {
  constexpr double kPatternsWithinLevel = 10;
  const double enough = std::round(kPatternsWithinLevel / std::min(alpha, AnalysisOptions().alpha)) - 1;
  return static_cast<std::size_t>(std::min(static_cast<double>(permutations), enough));
}

// The spline gets four intervals along the longer side, or two in a box, where four would give it 343 terms.
double default_knot_spacing(const Box& box) { return box.longer_side() / (box.depth() > 0 ? 2 : 4); }

AnalysisOptions with_defaults(AnalysisOptions options, Purpose purpose, const DataShape& data) {
  const SpaceKind& space = data.space.kind();
  // A study must name the null model, since a scenario without marks is more often a slip.
  if (purpose == Purpose::kTest && !data.has_marks() && !data.is_study && !options.null_model.is_named)
    options.null_model = {&entry_named(null_models(), "csr")};
  const NullModel& null = *options.null_model.model;
  if (options.function.empty()) options.function = {default_function(null, space)};
  if (options.weighting.empty()) {
    if (!null.draws_points() && !null.is_stationary) options.weighting = {Weighting::kInhomogeneous};
    options.weighting.push_back(Weighting::kHomogeneous);
  }
  if (!options.normalisation) options.normalisation = default_normalisation(options, space);
  if (!options.intensity_bandwidth) options.intensity_bandwidth = BandwidthPlan{space.bandwidth_rules[0]};
  if (!options.correction) options.correction = correction_for(options.function[0], std::nullopt, data);
  if (std::all_of(options.function.begin(), options.function.end(), is_cumulative))
    options.smoothing = Smoothing::kCumulative;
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
