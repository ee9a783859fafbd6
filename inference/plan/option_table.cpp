#include "inference/plan/option_table.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/envelope/envelope.hpp"
#include "inference/plan/option_syntax.hpp"

namespace marklab {
namespace {

template <class Value>
OptionSpec option(const char* name, Value AnalysisOptions::*field, OptionSpec::Topic topic, const Syntax<Value>& syntax,
                  const std::string& help) {
  return {.name = name,
          .topic = topic,
          .kind = syntax.kind,
          .is_whole = syntax.is_whole,
          .help = help,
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
      in_first_release(
          option("statistic", &Options::statistic, kCurves, statistics(),
                 "What is averaged over the pairs of points at each distance. For example, correlation is the product "
                 "of two marks, and variogram is half their squared difference. Give one or more of these, with commas "
                 "between them: " +
                     join(names_in(statistic_types())) +
                     ". The value auto takes correlation and variogram for numbers, and equality for categories.")),
      option("function", &Options::function, kCurves, functions(),
             "The kind of curve. Only a test and the command curves take the L, G, F and J functions. Points without "
             "marks may have several functions, and are tested with l-function unless you choose others."),
      in_first_release(
          option("weighting", &Options::weighting, kCurves, weightings(),
                 "How pairs of points are weighted. The weighting inhomogeneous divides by the intensity, so that "
                 "sparse regions count as much as crowded ones. The weighting homogeneous counts all pairs alike. Give "
                 "either, or both. A test of points without marks is homogeneous unless you give this option.")),
      in_first_release(option("intensity", &Options::intensity, kIntensity, intensity(),
                              "Where the intensity comes from. It can be estimated with a kernel or from Voronoi "
                              "cells, read from a column, or fitted as a log-linear model of terms, as in model:x,y. "
                              "In a study, known takes the scenario's true intensity.")),
      in_first_release(option("intensity_edge", &Options::intensity_edge, kIntensity, choice<IntensityEdge>(),
                              "How the kernel estimate allows for the part of a kernel that lies outside the window.")),
      in_first_release(option(
          "intensity_bandwidth", &Options::intensity_bandwidth, kIntensity, or_rule(bandwidth()),
          "The standard deviation of the intensity's kernel. A larger one gives a smoother intensity. Give a distance, "
          "or a rule that chooses one: cvl, cvl-exact or scott. The value auto takes cvl, or scott on a network.")),
      in_first_release(option("leave_one_out", &Options::leave_one_out, kIntensity, flag(),
                              "Leave each point out of the kernel estimate of the intensity at its own place.")),
      in_first_release(option("voronoi_retention", &Options::voronoi_retention, kIntensity, share(/*may_be_one=*/true),
                              "The Voronoi estimate is a mean over random samples of the points. This is the share of "
                              "the points that each sample keeps.")),
      in_first_release(option("voronoi_repeats", &Options::voronoi_repeats, kIntensity, whole(1, kMostVoronoiRepeats),
                              "The number of random samples in the Voronoi estimate.")),
      in_first_release(option("correction", &Options::correction, kCurves, or_rule(choice<Correction>()),
                              "The edge correction, which makes up for the neighbours that lie outside the window. The "
                              "value auto takes translation, or border for the G, F and J functions. On a network it "
                              "takes none, or ang for the pair correlation and the K-function.")),
      in_first_release(option("r_max", &Options::r_max, kCurves, or_rule(positive()),
                              "The largest distance between two points that is looked at. The value auto takes a "
                              "quarter of the window's shorter side, or less if there are very many points.")),
      in_first_release(
          option("r_count", &Options::r_count, kCurves, whole(2, kMostDistances),
                 "The number of evenly spaced distances at which a curve is computed, from 0 to the largest.")),
      in_first_release(option("smoothing", &Options::smoothing, kCurves, choice<Smoothing>(),
                              "The kernel that decides which pairs count at each distance. With cumulative, all pairs "
                              "up to that distance count alike.")),
      in_first_release(option("smoothing_bandwidth", &Options::smoothing_bandwidth, kCurves,
                              or_rule(positive(), "nrd0"),
                              "The standard deviation of the smoothing kernel. A larger one gives a smoother curve. "
                              "Give a distance, or nrd0 for Silverman's rule of thumb.")),
      option("normalisation", &Options::normalisation, kCurves, or_rule(choice<Normalisation>()),
             "How the inhomogeneous pair correlation and K-function allow for the intensity. The form local divides "
             "each pair by its two intensities, and global divides the whole curve by that of a Poisson process. The "
             "value auto takes global, unless you change an option of the intensity."),
      taking_a_name(option("against", &Options::against, kSeveralMarks, name(OptionSpec::Kind::kList, "none"),
                           "A second mark. Each pair of points then has the first mark at one point and this mark at "
                           "the other. Several marks may be given.")),
      option("joint", &Options::joint, kSeveralMarks, or_rule(choice<Joint>()),
             "Test all the marks together, as the components of one mark. Use vector for values in one unit, "
             "standardised for values in different units, and composition for shares of a whole. The value auto tests "
             "each mark by itself."),
      option("joint_at", &Options::joint_at, kSeveralMarks, rising_numbers(),
             "If a joint mark is a curve over time, the times of its components, in rising order."),
      option("pseudocount", &Options::pseudocount, kSeveralMarks, not_negative(),
             "A number that is added to every part of a composition, so that a part of 0 has a logarithm."),
      option("local", &Options::local, kStudy, flag(),
             "In a study only: test each point, and count a rejection if any point stands out."),
      option("unit", &Options::unit, kStudy, choice<Unit>(),
             "In a study with groups only: whether the test takes the subjects or the single patterns as independent."),
      option(
          "group_null", &Options::group_null, kGroups, group_null(),
          "How the subjects' curves are resampled when groups are compared. Random signs allow for groups whose "
          "patterns differ in size, and a shuffle of the subjects does not. Subjects in blocks are always shuffled."),
      taking_a_name(option(
          "reference", &Options::reference, kGroups, name(OptionSpec::Kind::kText, ""),
          "The group with which the other groups are compared. The alternative greater then means above this group.")),
      option("r_min", &Options::r_min, kEnvelope, not_negative(), "The smallest distance that counts in the test."),
      in_first_release(also_named(
          "simulations", option("permutations", &Options::permutations, kPermutations, whole(0, kMostPermutations),
                                "The number of shuffles or simulations with which the data are compared. More of them "
                                "allow a smaller p-value, and take longer."))),
      option("screen", &Options::screen, kScreen, flag(),
             "Test many marks in stages, stop early for those that show nothing, and rank them. For a whole slide, the "
             "command screen is much faster."),
      in_first_release(option(
          "null_model", &Options::null_model, kNull, null_model(),
          "What the data are compared with. The model labelling shuffles the marks among all points, and trend keeps a "
          "smooth trend in the marks. The model within:COLUMN shuffles among points with the same value of a column, "
          "and matched:COLUMN among points of similar size, where the column total is the sum of all marks. The model "
          "autocorrelated keeps the marks' patchiness, and shift moves one type of points against another. The other "
          "models are for points without marks, which are tested against csr unless you choose one.")),
      in_first_release(option("trend_fit", &Options::trend_fit, kTrend, choice<TrendBasis>(),
                              "The kind of surface that is fitted to the marks.")),
      in_first_release(option("trend_scale", &Options::trend_scale, kTrend, or_rule(positive()),
                              "The distance between the spline's knots. Variation that is broader than this counts as "
                              "trend. The value auto takes a quarter of the window's longer side.")),
      in_first_release(option("trend_degree", &Options::trend_degree, kTrend, whole(0, kMostTrendDegree),
                              "The degree of the polynomial, if that is the surface.")),
      option("trend_marks", &Options::trend_marks, kTrend, or_rule(choice<MarkFamily>()),
             "The kind of values that the marks are taken for. The value auto decides for each mark from its values."),
      in_first_release(option("alpha", &Options::alpha, kEnvelope, share(/*may_be_one=*/false),
                              "The level of the test. The test rejects if the p-value is at most this.")),
      in_first_release(option("envelope", &Options::envelope, kEnvelope, one_of(names_in(envelope_types())),
                              "How the curves are ranked from the most extreme to the most usual. The choice erl is "
                              "the extreme rank length.")),
      in_first_release(option(
          "alternative", &Options::alternative, kEnvelope, choice<Alternative>(),
          "Which departures count: those on both sides, only those below the envelope, or only those above it."))};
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
