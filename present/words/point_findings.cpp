#include "present/words/point_findings.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "present/words/choice_words.hpp"
#include "present/words/findings.hpp"
#include "present/words/null_model_words.hpp"

namespace marklab {
namespace {

const char* meaning_of_departure(Function function, bool above) {
  if (above == is_high_in_clusters(function)) return "more clustered";
  // The points between clusters are far from their neighbours too.
  return function == Function::kG ? "more regular, or more isolated," : "more regular";
}

/// Adds a sentence for each side on which the test's curve leaves its envelope.
void describe_point_departures(const PatternResult& result, const MarkTest& test, std::vector<std::string>& sentences) {
  for (const bool above : {true, false}) {
    const std::string runs = describe_runs(test.envelope, distances_of(result, test), above);
    if (runs.empty()) continue;
    sentences.push_back(fmt::format(
        "The {} {} is {} its envelope at distances {} (p = {}). At those distances the points are {} than expected "
        "under {}.",
        name_of(test.weighting), words_for(test.function), above ? "above" : "below", runs,
        format_p(test.envelope.p_value), meaning_of_departure(test.function, above), null_name(result.plan)));
  }
}

std::string describe_parameters(const ModelFit& fit) {
  std::vector<std::string> parts;
  parts.reserve(fit.parameters.size());
  for (const auto& [name, value] : fit.parameters) parts.push_back(fmt::format("{} = {}", name, rounded(value)));
  return list_with("and", parts);
}

}  // namespace

std::vector<std::string> point_findings(const PatternResult& result) {
  const Plan& plan = result.plan;
  const std::string null = null_name(plan);
  const std::size_t tested = plan.weightings.size();
  std::size_t rejected = 0;
  std::vector<std::string> sentences{""};
  for (std::size_t weighting = 0; weighting < tested; ++weighting) {
    const MarkTest& first = result.tests[weighting];
    if (!first.envelope.rejected) continue;
    ++rejected;
    const std::size_t before = sentences.size();
    for (std::size_t k = weighting; k < result.tests.size(); k += tested)
      describe_point_departures(result, result.tests[k], sentences);
    if (sentences.size() == before)
      sentences.push_back(fmt::format("The {} curve as a whole is more extreme than expected under {} (p = {}).",
                                      name_of(first.weighting), null, format_p(first.envelope.p_value)));
  }
  sentences[0] = count_of_rejections(plan, rejected, tested);
  return sentences;
}

bool shows_clusters(const MarkTest& test) {
  const auto& runs = test.envelope.departures;
  return std::any_of(runs.begin(), runs.end(),
                     [&](const Departure& run) { return run.above == is_high_in_clusters(test.function); });
}

std::string describe_nearest_function(const FunctionPlan& function, const Plan& plan, const SpaceKind& space,
                                      Paragraph& methods) {
  const char* grid = space.axes == 3 ? "32 by 32 by 32" : "128 by 128";
  return fmt::format(
      "The {} used {} edge correction{}.{}", words_for(function.function), words_for(function.correction),
      function.function == Function::kG ? "" : fmt::format(", and a grid of {} test locations", grid),
      plan.intensity ? " Its inhomogeneous form is that of " + methods.name(Work::kVanLieshout2011) + "." : "");
}

std::string describe_intensity_model(const ModelIntensity& model, const std::vector<double>& coefficients) {
  std::vector<std::string> terms;
  for (std::size_t k = 0; k < model.terms.size(); ++k)
    terms.push_back((coefficients.empty() ? "" : rounded(coefficients[k + 1]) + " for ") + quote(model.terms[k]));
  const char* start = "The logarithm of the intensity was fitted as a linear function by Poisson likelihood";
  return coefficients.empty()
             ? fmt::format("{}, for each pattern, with the terms {}.", start, list_with("and", terms))
             : fmt::format("{}. The intercept was {}, and the {} {}.", start, rounded(coefficients[0]),
                           terms.size() > 1 ? "coefficients were" : "coefficient was", list_with("and", terms));
}

void describe_null_patterns(const PatternResult& result, Paragraph& methods) {
  const Plan& plan = result.plan;
  const auto* given = plan.null.surface ? std::get_if<GivenIntensity>(&*plan.null.surface) : nullptr;
  if (const auto* model = plan.null.surface ? std::get_if<ModelIntensity>(&*plan.null.surface) : nullptr)
    methods.add(describe_intensity_model(*model, result.model.coefficients));
  std::string placed;
  if (plan.null.surface) placed = ", placed in proportion to the fitted intensity";
  if (given != nullptr)
    placed = ", placed in proportion to " + (given->column.empty() ? "the known intensity" : quote(given->column));
  if (!result.model.parameters.empty()) {
    methods.add(fmt::format("The model{} was fitted by minimum contrast on K ({}), which gave {}.",
                            plan.null.surface ? "" : ", with a constant intensity,", methods.cite(Work::kDiggle1984),
                            describe_parameters(result.model)));
  }
  methods.add(fmt::format("Each simulated pattern had as many points as the data{}.", placed));
  if (result.model.points_on_edge > 0)
    methods.add(fmt::format("The {} on the {}'s edge stayed there in each simulated pattern.",
                            counted(result.model.points_on_edge, "point"), result.data.pattern.space->kind().name));
  if (plan.intensity && !std::holds_alternative<GivenIntensity>(*plan.intensity))
    methods.add("The intensity was estimated again from each simulated pattern.");
  if (plan.is_combined())
    methods.add(
        fmt::format("The functions were joined end to end in one combined envelope ({}), and share its p-value.",
                    methods.cite(Work::kMrkvicka2017)));
  if (plan.test.second_stage > 0) {
    methods.add(
        fmt::format("Because the model was fitted to the data, the p-value and the envelope were corrected by a second "
                    "stage ({}). In that stage, {} further patterns were drawn from the model, and each was fitted and "
                    "tested as the data were.",
                    methods.cite(Work::kBaddeley2017), plan.test.second_stage));
  }
}

}  // namespace marklab
