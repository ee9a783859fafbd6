#include "present/words/null_model_words.hpp"

#include <fmt/format.h>
#include <map>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/statistics/statistics.hpp"
#include "present/words/point_findings.hpp"

namespace marklab {
namespace {

/// With more marks than this, the paragraph would become a list, so it only counts them.
constexpr std::size_t kMostMarksNamed = 5;

constexpr const char* kTitleForPoints = "The point pattern in ";

std::string describe_trend(const PatternResult& result, const TrendSign& sign) {
  // Means that differ by less than this share would hardly move a curve, so they explain nothing.
  constexpr double kLeastShareBetweenMeans = 0.01;
  const std::string mark = quote(result.data.pattern.marks[sign.mark].name);
  const char* space = result.data.pattern.space->kind().name;
  const bool mean_changes = sign.mean_share > 0;
  std::string text =
      mean_changes ? fmt::format(
                         "{} shows a trend across the {}, or broad patches: a smooth surface explains {:.0f}% of its "
                         "variance{}.",
                         mark, space, 100 * sign.mean_share, sign.spread_changes ? ", and its spread changes too" : "")
                   : fmt::format("{} varies more in some parts of the {} than in others.", mark, space);
  // The comparison is false if there is no weighted mean, which is then NaN.
  if (std::abs(sign.weighted_mean - sign.plain_mean) > kLeastShareBetweenMeans * std::abs(sign.plain_mean))
    text += fmt::format(" Its plain mean is {}, and its mean is {} if sparse and crowded parts count alike.",
                        rounded(sign.plain_mean), rounded(sign.weighted_mean));
  return fmt::format(
      "{} {} this test reject, even if neighbours do not affect each other. To test for interaction beyond it, use {}.",
      text, mean_changes ? "A trend alone makes" : "Such a trend in the spread can make", spelt("null_model", "trend"));
}

std::string describe_family(MarkFamily family, const std::string& marks, Paragraph& methods) {
  const std::string taken = fmt::format("The trend test treated {} as {}. ", marks, name_of(family));
  if (family == MarkFamily::kContinuous)
    return taken + "The spread was fitted by a quadratic surface, and the standardised residuals were shuffled (" +
           methods.cite(Work::kFreedman1983) + ").";
  if (family == MarkFamily::kCounts)
    return taken + "Each set of null marks was drawn from a negative binomial distribution with a smooth mean.";
  return taken + "Each set of null marks was drawn with smoothly fitted probabilities of the categories.";
}

void describe_trend_fits(const PatternResult& result, Paragraph& methods) {
  const Plan& plan = result.plan;
  const auto& fits = result.fits;
  std::map<MarkFamily, std::vector<std::string>> families;
  for (std::size_t mark = 0; mark < fits.size(); ++mark) {
    if (const auto& family = fits[mark].family)
      families[*family].push_back(quote(result.data.pattern.marks[mark].name));
  }
  if (families.empty()) return;
  methods.add(fmt::format(
      "The marks' mean was fitted by {}, and was fitted again for each permutation. This test is approximate.",
      plan.null.trend.basis == TrendBasis::kPolynomial
          ? fmt::format("a polynomial of degree {}", plan.null.trend.degree)
          : "a cubic spline with knots at most " + rounded(plan.null.trend.knot_spacing) + " apart"));
  for (const auto& [family, names] : families)
    methods.add(describe_family(family, names.size() <= kMostMarksNamed ? join(names) : counted(names.size(), "mark"),
                                methods));
}

std::string describe_field(const Marks& marks, const FieldModel& field) {
  return fmt::format("For {}, the field had a smoothness of {}, a range of {} and {:.0f}% noise.", quote(marks.name),
                     field.smoothness, rounded(field.range, 2), 100 * (1 - field.share));
}

void describe_fields(const PatternResult& result, Paragraph& methods) {
  const auto& fits = result.fits;
  const bool has_two = result.plan.has_two_marks;
  methods.add(fmt::format(
      "Each permutation rearranged the {} in the order of a Matérn field that was fitted to its normal scores "
      "({}). This test is approximate.",
      has_two ? "second mark" : "mark", methods.cite(Work::kVecchia1988)));
  if (std::any_of(fits.begin(), fits.end(), [](const NullFit& fit) { return fit.first_field.has_value(); })) {
    methods.add(
        "Where two marks were correlated at the same point, the first was also rearranged by its own field. The noise "
        "of the two fields was then correlated, so that the marks kept their correlation.");
  } else if (has_two) {
    methods.add(result.plan.as_revision_2
                    ? "The first mark stayed in place."
                    : "The first mark stayed in place, since the two marks are hardly correlated at the same point.");
  }
  for (std::size_t k = 0; k < fits.size() && fits.size() <= kMostMarksNamed; ++k) {
    const Marks& marks = result.data.pattern.marks[k];
    if (const auto& field = fits[k].field)
      methods.add(describe_field(marks.against.empty() ? marks : marks.against[0], *field));
    if (const auto& first = fits[k].first_field) {
      methods.add(describe_field(marks, *first));
      methods.add(fmt::format("Between neighbours, the differences in {} and in {} had a correlation of {:.2f}.",
                              quote(marks.name), quote(marks.against[0].name), fits[k].link));
    }
  }
}

std::string rival_to_trend(const PatternResult& result, const MarkTest&) {
  const TrendPlan& trend = result.plan.null.trend;
  return "A sharp edge, or a trend finer than the fit can follow, would make this test reject too. To allow for "
         "finer trends, use " +
         (trend.basis == TrendBasis::kSpline ? spelt("trend_scale", rounded(trend.knot_spacing / 2, 2))
                                             : spelt("trend_fit", "spline")) +
         ".";
}

std::string rival_to_autocorrelation(const PatternResult&, const MarkTest&) {
  return "A common cause, such as a slope or a kind of tissue, would make this test reject too. If a column records "
         "that cause, use " +
         spelt("null_model", "within:COLUMN") + ".";
}

std::string rival_to_shuffling(const PatternResult& result, const MarkTest& test) {
  const Plan& plan = result.plan;
  const Space& space = *result.data.pattern.space;
  if (plan.has_two_marks && space.kind().has_straight_distances())
    return "Two marks that each vary smoothly make this test reject even if they are unrelated. To allow for that, "
           "use " +
           spelt("null_model", "autocorrelated") + ".";
  if (plan.has_two_marks || plan.joint.kind)
    return "Zones that differ in their marks would make this test reject too. If they are known, use " +
           spelt("null_model", "within:COLUMN") + ".";
  if (test.statistic.type->is_about_one_mark && space.kind().has_straight_distances())
    return "Marks that vary smoothly make this test reject even if they have nothing to do with where the points are. "
           "To allow for that, use " +
           spelt("null_model", "autocorrelated") + ".";
  if (std::any_of(result.trend_signs.begin(), result.trend_signs.end(),
                  [&](const TrendSign& sign) { return sign.mark == test.mark; }))
    return "";
  return fmt::format(
      "A trend across the {} would make this test reject too, even if neighbours do not affect each other. To test for "
      "interaction beyond a trend, use {}.",
      space.kind().name, spelt("null_model", "trend"));
}

void describe_matching(const PatternResult& result, Paragraph& methods) {
  const auto& runs = result.data.pattern.zones;
  if (runs.empty()) return;
  methods.add(
      fmt::format("The points were sorted by {}, and that order was cut into {}. The marks were "
                  "shuffled within each run.",
                  name_size(result.plan.null.zone_column, result.data.marks_in_total),
                  counted(*std::max_element(runs.begin(), runs.end()) + 1, "run")));
}

std::string rival_to_matching(const PatternResult& result, const MarkTest& test) {
  // The null model trend would give up the matching, so it is no remedy here.
  if (result.plan.has_two_marks || result.plan.joint.kind || test.statistic.type->is_about_one_mark)
    return rival_to_shuffling(result, test);
  return result.data.marks_in_total > 0
             ? "A mark's share of the total also changes where other marks rise or fall, which would make this test "
               "reject too."
             : "";
}

void describe_shifts(const PatternResult& result, Paragraph& methods) {
  const Space& space = *result.data.pattern.space;
  methods.add(
      fmt::format("Each shift moved all points of the second type by one random vector, {}. This test is approximate.",
                  space.fills_its_box() ? "on a torus (" + methods.cite(Work::kLotwick1982) + ")"
                                        : "and its curve was taken from the overlap, with a variance correction (" +
                                              methods.cite(Work::kMrkvicka2021) + ")"));
}

std::string rival_to_shifts(const PatternResult&, const MarkTest&) {
  return "A curve above its envelope suggests that the types attract each other, and one below it that they keep "
         "apart. But anything that makes both types denser in the same places, or in different ones, would make this "
         "test reject too, even if they do not affect each other.";
}

std::string rival_to_uniform_points(const PatternResult&, const MarkTest& test) {
  if (!shows_clusters(test)) return "";
  return fmt::format(
      "Points that are merely denser in some places look clustered too. "
      "To allow for a known cause of uneven density, use {}.",
      spelt_together({spelt("null_model", "poisson"), spelt("intensity", "model:TERMS")}));
}

std::string rival_to_poisson(const PatternResult& result, const MarkTest& test) {
  if (!shows_clusters(test)) return "";
  return "A cause of uneven density that the intensity leaves out would make this test reject too." +
         (result.data.pattern.space->kind().has_straight_distances()
              ? " To ask whether a model of clusters describes the points, use " + spelt("null_model", "thomas") + "."
              : "");
}

}  // namespace

const std::vector<NullModelWords>& null_model_words() {
  static const std::vector<NullModelWords> words{
      {.name = "labelling", .phrase = "random labelling", .rival = rival_to_shuffling},
      {.name = "trend",
       .phrase = "the trend-only model",
       .describe_fits = describe_trend_fits,
       .rival = rival_to_trend,
       .what_draws_do = "which keep the marks' smooth trend and shuffle what it leaves unexplained"},
      {.name = "within:COLUMN",
       .phrase = "random labelling within",
       .rival = rival_to_shuffling,
       .what_draws_do = "which shuffle the marks within each zone"},
      {.name = "matched:COLUMN",
       .phrase = "random labelling matched on",
       .describe_fits = describe_matching,
       .rival = rival_to_matching,
       .what_draws_do = "which shuffle the marks among points of similar size"},
      {.name = "autocorrelated",
       .phrase = "the autocorrelation-only model",
       .describe_fits = describe_fields,
       .rival = rival_to_autocorrelation,
       .what_draws_do = "which rearrange the marks but keep their patchiness"},
      {.name = "shift",
       .phrase = "independence of the two types",
       .describe_fits = describe_shifts,
       .rival = rival_to_shifts,
       .draws = "shifts",
       .what_draws_do = "which move all points of the second type together",
       .report_title = "Two types of points in "},
      {.name = "csr",
       .phrase = "complete spatial randomness",
       .describe_fits = describe_null_patterns,
       .rival = rival_to_uniform_points,
       .draws = "simulations",
       .what_draws_do = "which place the points at random",
       .report_title = kTitleForPoints},
      {.name = "poisson",
       .phrase = "a Poisson process with this intensity",
       .describe_fits = describe_null_patterns,
       .rival = rival_to_poisson,
       .draws = "simulations",
       .what_draws_do = "which place the points independently, in proportion to the intensity",
       .report_title = kTitleForPoints},
      {.name = "thomas",
       .phrase = "the fitted Thomas process",
       .describe_fits = describe_null_patterns,
       .draws = "simulations",
       .what_draws_do = "which draw points from the fitted model of clusters",
       .report_title = kTitleForPoints},
      {.name = "lgcp",
       .phrase = "the fitted log-Gaussian Cox process",
       .describe_fits = describe_null_patterns,
       .draws = "simulations",
       .what_draws_do = "which draw points from the fitted model of clusters",
       .report_title = kTitleForPoints}};
  return words;
}

const NullModelWords& words_for(const NullModel& model) { return entry_named(null_model_words(), model.name); }

std::string name_size(const std::string& size, std::size_t marks_in_total) {
  return marks_in_total > 0 ? "their total of " + counted(marks_in_total, "mark") : quote(size);
}

std::string null_name(const Plan& plan) {
  const std::string phrase = words_for(*plan.null.model).phrase;
  return plan.null.model->needs_zones ? phrase + " " + quote(plan.null.zone_column) : phrase;
}

void describe_fits(const PatternResult& result, Paragraph& methods) {
  const auto describe = words_for(*result.plan.null.model).describe_fits;
  if (describe != nullptr) describe(result, methods);
}

std::vector<std::string> rival_explanations(const PatternResult& result) {
  std::vector<std::string> sentences;
  sentences.reserve(result.trend_signs.size());
  for (const TrendSign& sign : result.trend_signs) sentences.push_back(describe_trend(result, sign));
  const auto rival_of = words_for(*result.plan.null.model).rival;
  for (const MarkTest& test : result.tests) {
    if (!test.envelope.rejected || rival_of == nullptr) continue;
    std::string rival = rival_of(result, test);
    if (!rival.empty() && std::count(sentences.begin(), sentences.end(), rival) == 0)
      sentences.push_back(std::move(rival));
  }
  return sentences;
}

}  // namespace marklab
