#include "inference/plan/option_table.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/envelope/envelope.hpp"
#include "inference/plan/option_syntax.hpp"

namespace marklab {
namespace {

/// The help is `purpose`, then any choices, and then `remark`.
template <class Value>
OptionSpec option(const char* name, Value AnalysisOptions::*field, OptionSpec::Topic topic, const Syntax<Value>& syntax,
                  const std::string& purpose, const std::string& remark = "") {
  return {.name = name,
          .topic = topic,
          .kind = syntax.kind,
          .help = purpose + (syntax.choices.empty() ? "" : ": " + join(syntax.choices)) +
                  (remark.empty() ? "" : ". " + remark),
          .choices = syntax.choices,
          .set = [=](AnalysisOptions& options, std::string_view text) { options.*field = syntax.parse(text); },
          .get = [=](const AnalysisOptions& options) { return syntax.show(options.*field); },
          .reset = [=](AnalysisOptions& options) { options.*field = AnalysisOptions().*field; },
          .field = [=](const AnalysisOptions& options) -> const void* { return &(options.*field); }};
}

OptionSpec in_first_release(OptionSpec option) {
  option.is_in_first_release = true;
  return option;
}

OptionSpec also_named(const char* other_name, OptionSpec option) {
  option.other_name = other_name;
  return option;
}

OptionSpec taking_a_name(OptionSpec option) {
  option.can_name_default = false;
  return option;
}

}  // namespace

const std::vector<OptionSpec>& option_table() {
  // These limits are far above any usual value. They refuse a mistyped number before it costs hours or all the memory.
  constexpr std::size_t kMostVoronoiRepeats = 100'000;
  constexpr std::size_t kMostDistances = 10'000;
  constexpr std::size_t kMostPermutations = 10'000'000;
  constexpr std::size_t kMostTrendDegree = 12;
  using namespace syntax;
  using enum OptionSpec::Topic;
  using Options = AnalysisOptions;
  static const std::vector<OptionSpec> table{
      in_first_release(option("statistic", &Options::statistic, kCurves, statistics(),
                              "A list from " + join(names_in(statistic_types())),
                              "auto is correlation,variogram for numbers, and equality for categories")),
      option("function", &Options::function, kCurves, functions(), "The function",
             "L, G, F and J are for test and curves, where points without marks may have a list. The default of their "
             "test is l-function"),
      in_first_release(option("weighting", &Options::weighting, kCurves, weightings(),
                              "Weigh pairs by 1 / intensity (inhomogeneous), alike (homogeneous), or both",
                              "A test of the points is homogeneous unless this is given")),
      in_first_release(
          option("intensity", &Options::intensity, kIntensity, intensity(), "Where the intensity comes from")),
      in_first_release(option("intensity_edge", &Options::intensity_edge, kIntensity, choice<IntensityEdge>(),
                              "The kernel estimate's edge correction")),
      in_first_release(option("intensity_bandwidth", &Options::intensity_bandwidth, kIntensity, or_rule(bandwidth()),
                              "The standard deviation of the intensity's kernel: cvl, cvl-exact, scott or a number",
                              "auto is cvl, or scott on a network")),
      in_first_release(option("leave_one_out", &Options::leave_one_out, kIntensity, flag(),
                              "Leave each point out of the kernel estimate at its own place")),
      in_first_release(option("voronoi_retention", &Options::voronoi_retention, kIntensity, share(/*may_be_one=*/true),
                              "The share of points in each thinned Voronoi sample")),
      in_first_release(option("voronoi_repeats", &Options::voronoi_repeats, kIntensity, whole(1, kMostVoronoiRepeats),
                              "The number of those samples")),
      in_first_release(option(
          "correction", &Options::correction, kCurves, or_rule(choice<Correction>()), "The pairs' edge correction",
          "auto is translation, or border for G, F and J; on a network none, or ang for the pair correlation and K")),
      in_first_release(option("r_max", &Options::r_max, kCurves, or_rule(positive()),
                              "The largest distance; auto is at most a quarter of the shorter side")),
      in_first_release(option("r_count", &Options::r_count, kCurves, whole(2, kMostDistances),
                              "The number of distances from 0 to r_max")),
      in_first_release(
          option("smoothing", &Options::smoothing, kCurves, choice<Smoothing>(), "The kernel over distance")),
      in_first_release(option("smoothing_bandwidth", &Options::smoothing_bandwidth, kCurves,
                              or_rule(positive(), "nrd0"), "That kernel's standard deviation: nrd0 or a number")),
      option("normalisation", &Options::normalisation, kCurves, or_rule(choice<Normalisation>()),
             "How the inhomogeneous pair correlation and K allow for the intensity",
             "auto is global, unless an option of the intensity is not at its default"),
      taking_a_name(option("against", &Options::against, kCurves, name(OptionSpec::Kind::kList, "none"),
                           "A second mark, which is taken at the other point of each pair; may be repeated")),
      option("joint", &Options::joint, kCurves, or_rule(choice<Joint>()), "Take all the marks as one",
             "auto tests each by itself"),
      option("joint_at", &Options::joint_at, kCurves, rising_numbers(),
             "The rising times at which a joint mark's curve was measured"),
      option("pseudocount", &Options::pseudocount, kCurves, not_negative(), "Added to every part of a composition"),
      option("local", &Options::local, kStudy, flag(), "Test each point, and reject if any is a discovery"),
      option("unit", &Options::unit, kStudy, choice<Unit>(), "What an experiment's test takes as independent"),
      option("group_null", &Options::group_null, kGroups, group_null(),
             "How the subjects' curves are resampled (blocks are always shuffled)"),
      taking_a_name(
          option("reference", &Options::reference, kGroups, name(OptionSpec::Kind::kText, ""),
                 "The group that the others are compared with. The alternative greater then means above this group")),
      option("r_min", &Options::r_min, kEnvelope, not_negative(), "The least distance that counts in the test"),
      in_first_release(
          also_named("simulations", option("permutations", &Options::permutations, kPermutations,
                                           whole(0, kMostPermutations), "The number of shuffles or simulations"))),
      option("screen", &Options::screen, kScreen, flag(), "Permute in stages, up to permutations, and rank the marks"),
      in_first_release(
          option("null_model", &Options::null_model, kNull, null_model(), "The hypothesis that is tested",
                 "matched:total matches on the sum of all marks. shift and the models after it are only for test. "
                 "Points without marks are tested against csr")),
      in_first_release(option("trend_fit", &Options::trend_fit, kTrend, choice<TrendBasis>(),
                              "The surface that the trend null fits")),
      in_first_release(option("trend_scale", &Options::trend_scale, kTrend, or_rule(positive()),
                              "The spline's knot spacing; auto is a quarter of the longer side")),
      in_first_release(option("trend_degree", &Options::trend_degree, kTrend, whole(0, kMostTrendDegree),
                              "The polynomial's degree")),
      option("trend_marks", &Options::trend_marks, kTrend, or_rule(choice<MarkFamily>()),
             "What the trend null takes the marks for", "auto looks at each mark"),
      in_first_release(
          option("alpha", &Options::alpha, kEnvelope, share(/*may_be_one=*/false), "The level of the test")),
      in_first_release(
          option("envelope", &Options::envelope, kEnvelope, one_of(names_in(envelope_types())), "The global envelope")),
      in_first_release(
          option("alternative", &Options::alternative, kEnvelope, choice<Alternative>(), "The departures that count"))};
  return table;
}

const OptionSpec& option_named(std::string_view name) {
  const std::string wanted = replace_all(name, "-", "_");
  for (const OptionSpec& option : option_table()) {
    if (option.name == wanted || (!wanted.empty() && option.other_name == wanted)) return option;
  }
  fail("there is no analysis option {}. {}", quote(name), suggest(wanted, names_in(option_table())));
}

void set_option(AnalysisOptions& options, std::string_view name, std::string_view value) {
  const OptionSpec& option = option_named(name);
  at_place(name, [&] { option.set(options, trim(value)); });
}

}  // namespace marklab
