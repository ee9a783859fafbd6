#include "inference/plan/resolve.hpp"

#include <algorithm>

#include "inference/plan/defaults.hpp"

namespace marklab {
namespace {

using Why = WhyUnused;
using OptionTopic = OptionSpec::Topic;

/// Makes a plan part by part. A value goes into the plan by `use_.read`, which is how unused options are found.
class Planner {
 public:
  Planner(const AnalysisOptions& given, Purpose purpose, const DataShape& data)
      : given_(given), options_(with_defaults(given, purpose, data)), data_(data), use_(options_) {
    plan_.purpose = purpose;
    plan_.as_revision_2 = given.as_revision_2;
  }

  Plan make() {
    check_options(given_);
    check_options_for(data_, plan_.purpose, options_);
    check_options_in(data_.space.kind(), options_);
    if (plan_.purpose == Purpose::kMapAtPoints || plan_.purpose == Purpose::kMapOnGrid) {
      plan_map();
    } else {
      plan_marks();
      plan_curves();
      plan_functions();
      plan_intensity();
      plan_test();
      plan_null_model();
      plan_comparison();
    }
    record_settings();
    return std::move(plan_);
  }

 private:
  void plan_marks() {
    if (!data_.has_marks()) {
      return use_.pass_over(Why::kNoMark, options_.statistic, options_.against, options_.joint, options_.joint_at,
                            options_.pseudocount, options_.null_model);
    }
    plan_.has_two_marks = !use_.read(options_.against).empty();
    plan_.joint.kind = use_.read(options_.joint);
    if (options_.joint == Joint::kVector) plan_.joint.at = use_.read(options_.joint_at);
    if (options_.joint == Joint::kComposition) plan_.joint.pseudocount = use_.read(options_.pseudocount);
  }

  [[nodiscard]] std::vector<Statistic> statistics_for(MarkKind kind, const NullModel& null) const {
    return given_.statistic.empty() ? default_statistics(options_, null, kind) : given_.statistic;
  }

  [[nodiscard]] std::vector<Function> wanted_functions() const {
    using enum Function;
    if (plan_.purpose != Purpose::kAllFunctions) return options_.function;
    // A cumulative mark correlation is the counterpart of K, which then comes next to it.
    if (options_.smoothing == Smoothing::kCumulative) return {kMarkCorrelation, kK, kPairCorrelation};
    return {kMarkCorrelation, kPairCorrelation, kK};
  }

  /// Lists the curves, and the functions that they are of.
  void plan_curves() {
    use_.read(options_.function);
    if (!data_.has_marks()) {
      for (const Function function : wanted_functions()) {
        if (function != Function::kMarkCorrelation || plan_.purpose != Purpose::kAllFunctions)
          add_curve({.name = name_of(function)}, function);
      }
      return;
    }
    use_.read(options_.statistic);
    const auto for_numbers = statistics_for(MarkKind::kNumbers, *options_.null_model.model);
    const auto for_categories = statistics_for(MarkKind::kCategories, *options_.null_model.model);
    if (data_.has_numbers && data_.has_categories && names_in(for_numbers) != names_in(for_categories)) {
      add_statistics(for_numbers, MarkKind::kNumbers);
      add_statistics(for_categories, MarkKind::kCategories);
    } else {
      add_statistics(data_.has_numbers ? for_numbers : for_categories, std::nullopt);
    }
  }

  /// A statistic such as k-cross is a K-function, whatever function is wanted.
  void add_statistics(const std::vector<Statistic>& statistics, std::optional<MarkKind> only_for) {
    const bool needs_wanted = std::any_of(statistics.begin(), statistics.end(),
                                          [](const Statistic& each) { return !each.type->is_k_function; });
    for (const Function function : wanted_functions()) {
      // The functions of the points alone are shown even if no statistic weighs them.
      if (needs_wanted || function != Function::kMarkCorrelation) index_of(function);
    }
    for (const Statistic& statistic : statistics) {
      for (const Function function : statistic.type->is_k_function ? std::vector{Function::kK} : wanted_functions())
        add_curve(statistic, function, only_for);
    }
  }

  void add_curve(const Statistic& statistic, Function function, std::optional<MarkKind> only_for = {}) {
    const std::size_t index = index_of(function);
    plan_.curves.push_back({statistic, index, only_for});
  }

  /// Returns the function's place in the plan, to which it is added if it is new.
  std::size_t index_of(Function function) {
    auto& functions = plan_.functions;
    const std::size_t index = std::find_if(functions.begin(), functions.end(),
                                           [&](const FunctionPlan& each) { return each.function == function; }) -
                              functions.begin();
    if (index == functions.size()) functions.push_back({.function = function});
    return index;
  }

  /// Says how the pairs are weighed and smoothed for each function.
  void plan_functions() {
    plan_.weightings = use_.read(options_.weighting);
    plan_.r_max = use_.read(options_.r_max);
    plan_.r_count = use_.read(options_.r_count);
    for (FunctionPlan& each : plan_.functions) {
      each.correction = correction_for(each.function, given_.correction, data_);
      if (!data_.has_marks() || each.function != Function::kJ) use_.read(options_.correction);
      each.smoothing = smoothing_of(each.function);
      // Results report a bandwidth even for cumulative sums, so it is passed on although it has no effect there.
      each.smoothing_bandwidth = each.smoothing == Smoothing::kCumulative ? options_.smoothing_bandwidth
                                                                          : use_.read(options_.smoothing_bandwidth);
      each.normalisation = normalisation_of(each.function);
    }
    if (plan_.functions[0].function == Function::kK)
      use_.pass_over(Why::kOnlyKFunctions, options_.smoothing, options_.smoothing_bandwidth);
    use_.pass_over(Why::kCumulative, options_.smoothing, options_.smoothing_bandwidth);
    use_.pass_over(Why::kRatioOfJ, options_.correction);
  }

  Smoothing smoothing_of(Function function) {
    if (is_cumulative(function)) {
      if (given_.smoothing == Smoothing::kCumulative) use_.read(options_.smoothing);
      return Smoothing::kCumulative;
    }
    const Smoothing smoothing = use_.read(options_.smoothing);
    // The cumulative pair correlation would only repeat K.
    return function == Function::kPairCorrelation && smoothing == Smoothing::kCumulative ? Smoothing::kGaussian
                                                                                         : smoothing;
  }

  std::optional<NormalisationPlan> normalisation_of(Function function) {
    if (!is_inhomogeneous() || function == Function::kMarkCorrelation || is_nearest(function)) {
      use_.pass_over(is_inhomogeneous() ? Why::kMarkCorrelation : Why::kHomogeneous, options_.normalisation);
      return {};
    }
    NormalisationPlan normalisation{*use_.read(options_.normalisation)};
    if (normalisation.kind == Normalisation::kGlobal && options_.intensity_bandwidth->rule == BandwidthRule::kGiven)
      normalisation.bandwidth = use_.read(options_.intensity_bandwidth)->given;
    const IntensityMethod method = options_.intensity.method;
    plan_.fell_back_to_local_normalisation =
        normalisation.kind == Normalisation::kLocal && !given_.normalisation && !plan_.as_revision_2 &&
        (method == IntensityMethod::kKernel || method == IntensityMethod::kVoronoi);
    return normalisation;
  }

  [[nodiscard]] bool is_inhomogeneous() const {
    return std::count(options_.weighting.begin(), options_.weighting.end(), Weighting::kInhomogeneous) > 0;
  }

  void plan_intensity() {
    plan_null_surface();
    if (!is_inhomogeneous()) return use_.pass_over_topic(Why::kHomogeneous, OptionTopic::kIntensity);
    const auto uses_intensity = [](const FunctionPlan& each) {
      return !each.normalisation || each.normalisation->kind == Normalisation::kLocal;
    };
    if (data_.has_marks() || std::any_of(plan_.functions.begin(), plan_.functions.end(), uses_intensity)) {
      plan_.intensity = chosen_intensity();
      return;
    }
    // No curve depends on this estimate, but results report its bandwidth.
    plan_.intensity = KernelIntensity{*options_.intensity_bandwidth, options_.intensity_edge, options_.leave_one_out};
    use_.pass_over(Why::kNotVoronoi, options_.voronoi_retention, options_.voronoi_repeats);
    use_.pass_over(Why::kOwnIntensity, options_.intensity_edge, options_.leave_one_out);
    use_.pass_over(Why::kOwnBandwidth, options_.intensity_bandwidth);
  }

  /// A null model draws from the intensity only if it is given or fitted. An estimate has absorbed the clusters.
  void plan_null_surface() {
    const IntensityMethod method = options_.intensity.method;
    if (options_.null_model.model->surface_use != NullModel::SurfaceUse::kNone && options_.permutations > 0 &&
        method != IntensityMethod::kKernel && method != IntensityMethod::kVoronoi)
      plan_.null.surface = chosen_intensity();
  }

  IntensityPlan chosen_intensity() {
    const auto& [method, column, terms] = use_.read(options_.intensity);
    if (method != IntensityMethod::kKernel)
      use_.pass_over(Why::kNotKernel, options_.intensity_edge, options_.intensity_bandwidth, options_.leave_one_out);
    if (method == IntensityMethod::kVoronoi) return voronoi_intensity();
    use_.pass_over(Why::kNotVoronoi, options_.voronoi_retention, options_.voronoi_repeats);
    if (method == IntensityMethod::kModel) return ModelIntensity{terms};
    // Away from the points a given intensity has no values, so a grid shows the kernel estimate in its place.
    if (method == IntensityMethod::kKernel || plan_.purpose == Purpose::kMapOnGrid) return kernel_intensity();
    return GivenIntensity{column};
  }

  KernelIntensity kernel_intensity() {
    KernelIntensity kernel{*use_.read(options_.intensity_bandwidth), use_.read(options_.intensity_edge)};
    if (plan_.purpose != Purpose::kMapOnGrid) kernel.leave_one_out = use_.read(options_.leave_one_out);
    use_.pass_over(Why::kMapOnGrid, options_.leave_one_out);
    return kernel;
  }

  VoronoiIntensity voronoi_intensity() {
    const double retention = use_.read(options_.voronoi_retention);
    use_.pass_over(Why::kWholeSamples, options_.voronoi_repeats);
    return {retention, retention < 1 ? use_.read(options_.voronoi_repeats) : 1};
  }

  void plan_map() {
    plan_.intensity = chosen_intensity();
    plan_.map_bandwidth = data_.has_numbers ? use_.read(options_.intensity_bandwidth) : options_.intensity_bandwidth;
  }

  void plan_test() {
    TestPlan& test = plan_.test;
    test.permutations = use_.read(options_.permutations);
    if (!plan_.is_tested()) {
      use_.pass_over_topic(Why::kNoPermutations, OptionTopic::kEnvelope);
      return use_.pass_over(Why::kNoPermutations, options_.screen, options_.null_model);
    }
    if (plan_.purpose == Purpose::kLocalTest) use_.read(options_.local);
    test.envelope = {.type = use_.read(options_.envelope),
                     .alternative = use_.read(options_.alternative),
                     .alpha = use_.read(options_.alpha),
                     .r_min = use_.read(options_.r_min)};
    if (options_.null_model.model->has_two_stages)
      test.second_stage = second_stage_size(test.permutations, test.envelope.alpha);
    test.is_screen = options_.screen;
    test.stages = test.is_screen ? screen_stages(test.permutations, test.envelope.alpha)
                                 : std::vector{ScreenStage{test.permutations}};
    const bool may_rank = plan_.purpose == Purpose::kTest && !data_.is_study;
    if (test.stages.size() > 1 || may_rank) test.ranks_marks = use_.read(options_.screen) && may_rank;
    use_.pass_over(Why::kOneStage, options_.screen);
  }

  void plan_null_model() {
    const NullModel* model = plan_.null.model = options_.null_model.model;
    plan_.null.zone_column = options_.null_model.column;
    // Even without a test, a null model can choose the statistics, or have them taken of residuals.
    const bool shapes_curves =
        model->tests_residuals || names_in(statistics_for(MarkKind::kNumbers, *model)) !=
                                      names_in(statistics_for(MarkKind::kNumbers, *NullChoice().model));
    if (data_.has_marks() && plan_.purpose != Purpose::kComparison && (plan_.is_tested() || shapes_curves))
      use_.read(options_.null_model);
    // A model that moves points also chooses the weighting, and one that draws them chooses the function.
    if ((model->draws_points() && (plan_.is_tested() || given_.function.empty())) ||
        ((model->draws_points() || model->is_stationary) && given_.weighting.empty()))
      use_.read(options_.null_model);
    if (!model->tests_residuals) return use_.pass_over_topic(Why::kNoTrend, OptionTopic::kTrend);

    TrendPlan& trend = plan_.null.trend;
    trend = {.basis = use_.read(options_.trend_fit), .family = use_.read(options_.trend_marks)};
    if (trend.basis == TrendBasis::kPolynomial) {
      trend.degree = use_.read(options_.trend_degree);
    } else {
      trend.knot_spacing = use_.read(options_.trend_scale).value_or(default_knot_spacing(data_.space.box()));
    }
  }

  void plan_comparison() {
    if (plan_.purpose != Purpose::kComparison) return use_.pass_over_topic(Why::kNoComparison, OptionTopic::kGroups);
    plan_.comparison = {.null = *use_.read(options_.group_null), .reference = use_.read(options_.reference)};
    if (data_.is_study) plan_.comparison.unit = use_.read(options_.unit);
    if (data_.has_blocks && given_.group_null == GroupNull::kSigns)
      plan_.unused_options.push_back({"group_null", Why::kBlocks});
  }

  void record_settings() {
    static const AnalysisOptions defaults;
    for (const OptionSpec& option : option_table()) {
      const bool is_changed = option.get(given_) != option.get(defaults);
      plan_.settings.push_back({.option = &option,
                                .value = option.get(options_),
                                .is_used = use_.was_read(option),
                                .is_changed = is_changed});
      if (is_changed && !use_.was_read(option) && !names_its_default(option))
        plan_.unused_options.push_back({option.name, use_.reason_for(option)});
    }
  }

  /// Whether the user gave the value that the option's default stands for here. That never gets a warning.
  [[nodiscard]] bool names_its_default(const OptionSpec& option) const {
    AnalysisOptions unnamed = given_;
    option.reset(unnamed);
    return option.get(given_) == option.get(with_defaults(unnamed, plan_.purpose, data_));
  }

  const AnalysisOptions& given_;
  const AnalysisOptions options_;  ///< These are the given options with their defaults filled in.
  const DataShape& data_;
  OptionUse use_;
  Plan plan_;
};

}  // namespace

DataShape shape_of(std::span<const Pattern> patterns, bool has_blocks) {
  DataShape shape{.space = *patterns[0].space, .has_blocks = has_blocks};
  for (const Pattern& pattern : patterns) {
    for (const Marks& marks : pattern.marks) (marks.is_categorical() ? shape.has_categories : shape.has_numbers) = true;
  }
  return shape;
}

Plan resolve(const AnalysisOptions& options, Purpose purpose, const DataShape& data) {
  return Planner(options, purpose, data).make();
}

}  // namespace marklab
