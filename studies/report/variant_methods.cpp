#include "studies/report/variant_methods.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/engine/pairs/smoothed_pairs.hpp"
#include "inference/groups/resamples.hpp"
#include "inference/plan/option_table.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/comparison.hpp"
#include "present/words/estimation.hpp"
#include "present/words/hypothesis.hpp"
#include "present/words/null_model_words.hpp"
#include "simulate/fitted/discrete_trend.hpp"
#include "studies/name_lists.hpp"
#include "studies/replicate.hpp"

namespace marklab {
namespace {

/// Returns a result that has only what the plan settles. Values that differ between patterns stay empty.
Result result_of_plan(const Plan& plan, const Design& design, const std::string& version) {
  Result result(plan, Seed(design.seed));
  result.version = version;
  result.r = distance_grid(plan.r_max.value_or(0), plan.r_count);
  for (const FunctionPlan& function : plan.functions)
    result.estimates.push_back({.smoothing_bandwidth = function.smoothing_bandwidth.value_or(kNaN)});
  return result;
}

std::vector<std::string> group_names(const CellSetup& setup) {
  std::vector<std::string> names;
  names.reserve(setup.groups.size());
  for (const auto& group : setup.groups) names.push_back(group.first.name);
  return names;
}

/// Returns a phrase such as "the mark correlation function with the statistic 'variogram'".
std::string name_curves(const Plan& plan) {
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < plan.functions.size(); ++k) {
    const Function function = plan.functions[k].function;
    std::vector<std::string> statistics;
    for (const CurvePlan& curve : plan.curves) {
      if (curve.function == k) place_in(statistics, curve.statistic.name);
    }
    if (statistics.empty()) continue;
    const bool is_weighted = plan.has_marks() && function != Function::kMarkCorrelation;
    parts.push_back(fmt::format("the {}{}{}", is_weighted ? "mark-weighted " : "", words_for(function),
                                plan.has_marks() ? " with " + name_in_prose("statistic", statistics) : ""));
  }
  return list_with("and", parts) + (plan.has_marks() ? "" : " of the points");
}

/// Gives the result the families that a trend is fitted for. If the plan leaves them open, the first replicate shows
/// them. Returns false if that replicate cannot be drawn.
bool find_mark_families(const Study& study, std::size_t cell, PatternResult& result) {
  std::vector<Marks>& marks = result.data.pattern.marks;
  const std::optional<MarkFamily> chosen = result.plan.null.trend.family;
  marks = study.cells[cell].model.kinds_of_marks();
  std::vector<Marks> drawn;
  try {
    if (!chosen) drawn = draw_replicate(study, cell, 1).marks;
  } catch (const InputError&) {
    return false;
  }
  for (std::size_t k = 0; k < marks.size(); ++k) {
    if (!chosen && (!drawn[k].problem.empty() || drawn[k].values.empty())) return false;
    const MarkFamily family = chosen ? *chosen : family_of(drawn[k]);
    result.fits.push_back({.family = family});
  }
  return true;
}

/// Tells of the trend's fits. The marks of a study have only the study file's keys for names, so words replace those.
void describe_trend_of_study(PatternResult result, Paragraph& methods) {
  const auto& marks = result.data.pattern.marks;
  const bool is_one_family = result.fits.front().family == result.fits.back().family;
  if (is_one_family) result.fits.resize(1);
  Paragraph fits;
  describe_fits(result, fits);
  for (const Work work : fits.cited()) methods.cite(work);
  for (std::string sentence : fits.sentences()) {
    sentence =
        replace_all(sentence, quote(marks.front().name), is_one_family ? "the marks" : "the marks for the power");
    methods.add(replace_all(sentence, quote(marks.back().name), "the marks for the type I error"));
  }
}

void describe_null_model(const Study& study, std::size_t cell, PatternResult result, Paragraph& methods) {
  Plan& plan = result.plan;
  const NullModel& model = *plan.null.model;
  if (model.tests_residuals && !find_mark_families(study, cell, result)) {
    return methods.add(
        "A trend was fitted to the marks of each pattern, and again for each permutation. This test is approximate.");
  }
  if (model.tests_residuals && !result.fits.empty()) return describe_trend_of_study(result, methods);
  if (model.matches_sizes) {
    methods.add(fmt::format("The marks were shuffled only among points with similar values of {}.",
                            quote(plan.null.zone_column)));
  }
  if (model.has_two_stages) {
    methods.add(fmt::format("The null model was fitted to each pattern by minimum contrast on the K-function ({}).",
                            methods.cite(Work::kDiggle1984)));
  }
  // Whether the first of two marks is rearranged depends on the pattern, so the rule is told in place of the outcome.
  const bool may_rearrange_both = model.name == "autocorrelated" && plan.has_two_marks && !plan.as_revision_2;
  if (may_rearrange_both) plan.has_two_marks = false;
  describe_fits(result, methods);
  if (may_rearrange_both) {
    methods.add(
        "Of the two marks, the second was always rearranged in this way. The first was rearranged too in those "
        "patterns in which the two marks agreed at the same point, so as to keep that link.");
  }
}

void describe_pattern_test(const Plan& plan, Paragraph& methods) {
  const char* draws = words_for(*plan.null.model).draws;
  describe_tested_distances(plan.test.envelope, methods);
  methods.add(fmt::format("The test used {} from {}{} {}, {}.", name_envelope(plan.test.envelope, methods),
                          plan.test.stages.size() > 1 ? "up to " : "", plan.test.permutations, draws,
                          words_for(*plan.null.model).what_draws_do));
  if (plan.purpose == Purpose::kLocalTest) {
    methods.add(fmt::format(
        "The test was local: each point's own curve was tested, with its mark kept in place. A pattern's p-value was "
        "the smallest of its points' p-values, after these were adjusted for the false discovery rate ({}).",
        methods.cite(Work::kBenjamini1995)));
  }
  for (const ScreenStage& stage : std::span(plan.test.stages).first(plan.test.stages.size() - 1)) {
    methods.add(
        fmt::format("A test stopped after {0} {1} if its p-value was then above {2}. If it went on, its final p-value "
                    "was capped at {2}.",
                    stage.permutations, draws, stage.cut_off));
  }
}

void describe_comparison(const CellSetup& setup, const Variant& variant, const Result& planned, Paragraph& methods) {
  ComparisonResult result{planned};
  result.experiment.groups = group_names(setup);
  result.experiment.patterns.push_back({setup.model.space()});
  GroupDifferences& found = result.tests.emplace_back().groups;
  found.assignments = count_if_all_resamples_are_used(setup, variant);
  found.are_all = found.assignments > 0;
  const Paragraph comparison = describe_methods(result);
  for (const Work work : comparison.cited()) methods.cite(work);
  // The sentences on the test stay together, since they make no sense apart and may differ between cells.
  const auto& sentences = comparison.sentences();
  const auto test = std::find_if(sentences.begin(), sentences.end(),
                                 [](const std::string& sentence) { return sentence.starts_with("Welch's t"); });
  for (const std::string& sentence : std::span(sentences.begin(), test)) methods.add(sentence);
  if (planned.plan.comparison.unit == Unit::kPattern) methods.add("Each pattern counted as a separate subject.");
  // A single comparison names its seed, but in a study each replicate has its own stream of random numbers.
  methods.add(
      replace_all(join(std::span(test, sentences.end()), " "), fmt::format(" (seed {})", planned.seed.value), ""));
}

const char* name_draws(const Plan& plan) {
  if (plan.purpose != Purpose::kComparison) return words_for(*plan.null.model).draws;
  return plan.comparison.null == GroupNull::kShuffle ? "permutations" : "random signs";
}

/// Returns what can follow "The null hypothesis was". The short names of some models need a sentence around them that
/// only a single analysis has.
std::string name_null_hypothesis(const Plan& plan) {
  const NullModel& model = *plan.null.model;
  if (model.surface_use == NullModel::SurfaceUse::kRequired) return "an inhomogeneous Poisson process";
  if (model.tests_residuals) return "that the marks follow a smooth spatial trend, and are otherwise independent";
  if (model.name == "autocorrelated") return "that each mark's own spatial autocorrelation explains the curve";
  return null_name(plan);
}

}  // namespace

std::vector<std::string> describe_curves(const Variant& variant) {
  if (variant.script) return {};
  const Plan& plan = variant.plan;
  std::vector sentences{fmt::format("Each pattern was summarised by {}.", name_curves(plan))};
  if (plan.has_two_marks) {
    sentences.push_back(
        fmt::format("Each pair contributed the mark of its first point and the variable {} of its second.",
                    quote(variant.options.against)));
  }
  if (plan.weightings.size() > 1)
    sentences.emplace_back("Each curve was estimated in an inhomogeneous and a homogeneous form.");
  return sentences;
}

Paragraph describe_variant(const Study& study, std::size_t cell, const Variant& variant, const std::string& version) {
  const Plan& plan = variant.plan;
  const CellSetup& setup = study.cells[cell];
  Paragraph methods;
  if (variant.script) {
    methods.add(
        fmt::format("The test of the variant {} was made by the script {}, and rejected if its p-value was at most {}.",
                    quote(variant.name), quote(variant.script->script->name()), plan.test.envelope.alpha));
    return methods;
  }
  PatternResult result{result_of_plan(plan, study.design, version)};
  result.data.pattern.space = setup.model.space();
  if (plan.purpose == Purpose::kComparison) {
    describe_comparison(setup, variant, result, methods);
  } else {
    describe_estimation(result, setup.model.space()->kind(), "for each pattern", methods);
    if (!plan.is_tested()) return methods;
    describe_null_model(study, cell, result, methods);
    describe_pattern_test(plan, methods);
  }
  methods.add(fmt::format("A test rejected if its p-value was at most {}.", plan.test.envelope.alpha));
  return methods;
}

std::size_t count_if_all_resamples_are_used(const CellSetup& setup, const Variant& variant) {
  const Plan& plan = variant.plan;
  if (variant.script || plan.purpose != Purpose::kComparison) return 0;
  std::vector<Subject> subjects;
  for (std::uint32_t k = 0; k < setup.groups.size(); ++k) {
    const ExperimentGroup& group = setup.groups[k].first;
    const std::size_t count = group.subjects * (plan.comparison.unit == Unit::kPattern ? group.patterns : 1);
    subjects.insert(subjects.end(), count, {.group = k, .block = 0});
  }
  const auto resample = plan.comparison.null == GroupNull::kShuffle ? shuffle_subjects : flip_signs;
  const Resamples resamples = resample(subjects, plan.test, RandomStream(0));
  return resamples.are_all ? resamples.placements.size() : 0;
}

std::string describe_target(const Study& study, std::size_t cell, const Variant& variant) {
  const Plan& plan = variant.plan;
  if (variant.script) return "null hypothesis was the one that the script tests";
  if (!plan.is_tested()) return "quantity to be estimated was " + name_curves(plan) + ", at each distance r";
  if (plan.purpose != Purpose::kComparison) return "null hypothesis was " + name_null_hypothesis(plan);
  return "null hypothesis was that the groups have the same mean curve, and the test asked " +
         describe_hypothesis(group_names(study.cells[cell]), plan.comparison.reference, plan.test.envelope.alternative);
}

std::string describe_changed_options(const Variant& variant, const Variant& first) {
  std::vector<std::string> changes;
  for (const Setting& setting : variant.plan.settings) {
    if (setting.is_used && setting.value != first.plan.setting(setting.option->name))
      changes.push_back(fmt::format("{} = {}", setting.option->name, setting.value));
  }
  if (changes.empty()) return fmt::format("The variant {} was the same as {}.", quote(variant.name), quote(first.name));
  std::string text = fmt::format("The variant {} differed from {} in {} ({}).", quote(variant.name), quote(first.name),
                                 counted(changes.size(), "setting"), join(changes, "; "));
  // A variant is otherwise described only by what it adds, which would leave the first variant's null model standing.
  const Plan& plan = variant.plan;
  if (first.plan.is_tested() && !plan.is_tested()) return text + " It made no test.";
  if (first.plan.is_tested() &&
      (plan.null.model != first.plan.null.model || plan.comparison.null != first.plan.comparison.null)) {
    text += fmt::format(" It replaced the {} of {} with the {} that are described next.", name_draws(first.plan),
                        quote(first.name), name_draws(plan));
  }
  return text;
}

}  // namespace marklab
