#include "studies/tested_functions.hpp"

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/choices.hpp"
#include "core/statistics/statistics.hpp"
#include "present/words/choice_words.hpp"
#include "studies/name_lists.hpp"

namespace marklab {
namespace {

using nlohmann::json;

/// Names the functions behind a variant's curves. A results file leaves out an option that is at its default. The
/// statistics are named only with `names_statistics`, or if they have different functions.
std::string name_functions(const json& options, bool names_statistics) {
  const std::string statistics = options.at("statistic");
  const bool has_marks = statistics != "auto";
  std::vector<std::string> names;
  for (const std::string& name : split(options.value("function", "mark-correlation"), ',')) {
    const auto function = value_named<Function>(name);
    const bool is_plain = function == Function::kMarkCorrelation;
    const char* weighted = has_marks && !is_plain ? "mark-weighted " : "";
    const char* summed = is_plain && options.value("smoothing", "") == "cumulative" ? "cumulative " : "";
    names.push_back(fmt::format("the {}{}{}", weighted, summed, words_for(function)));
  }
  if (!has_marks) return list_with("and", names) + " of the points";

  std::vector<std::string> with_named_function;
  std::vector<std::string> with_k_function;
  for (const Statistic& statistic : parse_statistics(statistics))
    (statistic.type->is_k_function ? with_k_function : with_named_function).push_back(statistic.name);
  if (!names_statistics && with_k_function.empty()) return list_with("and", names);
  std::vector<std::string> parts;
  if (!with_named_function.empty())
    parts.push_back(list_with("and", names) + " with " + name_in_prose("statistic", with_named_function));
  if (!with_k_function.empty()) parts.push_back("the K-function with " + name_in_prose("statistic", with_k_function));
  return join(parts, ", and ");
}

/// Returns a clause that can follow "In the variant 'a',".
std::string describe_stored_analysis(const json& options, const Rate& rate, bool is_experiment, bool names_statistics) {
  if (!rate.has_curve()) return "a script makes the test";
  const std::string functions = name_functions(options, names_statistics);
  if (!rate.is_test()) return "the curves estimate " + functions;
  if (is_experiment) return "the groups are compared in " + functions;
  return fmt::format("the tests use {}{} and the null model {}",
                     options.contains("local") ? "each point's own curve of " : "", functions,
                     quote(options.at("null_model").get<std::string>()));
}

/// The variants of each scenario that share one analysis.
struct AnalysisUse {
  std::string clause;
  std::vector<std::string> scenarios;
  std::vector<std::string> variants;
};

/// Returns the different analyses. An analysis has several entries if its variants depend on the scenario.
std::vector<AnalysisUse> find_analysis_uses(const Design& design, const json& scenarios) {
  std::vector<AnalysisUse> uses;
  for (std::size_t k = 0; k < design.cells.size(); ++k) {
    // A parameter changes neither the function nor the null model, so the first cell stands for its scenario.
    const Cell& cell = design.cells[k];
    if (k > 0 && design.cells[k - 1].scenario == cell.scenario) continue;
    const json& stored = scenarios.at(cell.scenario).front();
    const json& analyses = stored.at("analysis");
    // The tables have a column for the statistic, but variants that share a row may differ in it.
    const bool names_statistics = std::any_of(analyses.begin(), analyses.end(), [&](const json& options) {
      return options.value("statistic", "") != analyses.front().value("statistic", "");
    });
    std::vector<std::string> clauses;
    std::vector<std::vector<std::string>> variants;
    for (const Rate& rate : std::span(design.rates).subspan(cell.first_rate, cell.rate_count)) {
      const json& options = analyses.at(analyses.contains(rate.variant) ? rate.variant : "");
      const std::size_t place =
          place_in(clauses, describe_stored_analysis(options, rate, stored.contains("group order"), names_statistics));
      variants.resize(clauses.size());
      place_in(variants[place], rate.variant);
    }
    for (std::size_t place = 0; place < clauses.size(); ++place) {
      auto use = std::find_if(uses.begin(), uses.end(), [&](const AnalysisUse& other) {
        return other.clause == clauses[place] && other.variants == variants[place];
      });
      if (use == uses.end()) use = uses.insert(use, {.clause = clauses[place], .variants = variants[place]});
      use->scenarios.push_back(cell.scenario);
    }
  }
  return uses;
}

std::string name_some(const std::string& noun, std::vector<std::string> names) {
  // Further names are only counted, to keep the sentence readable.
  constexpr std::size_t kMostNamed = 6;
  if (names.size() <= kMostNamed) return name_in_prose(noun, names);
  const std::size_t others = names.size() - (kMostNamed - 1);
  names.resize(kMostNamed - 1);
  for (std::string& name : names) name = quote(name);
  return fmt::format("the {}s {} and {} others", noun, join(names), others);
}

}  // namespace

std::vector<std::string> describe_tested_functions(const Design& design) {
  std::vector<AnalysisUse> uses;
  try {
    uses = find_analysis_uses(design, json::parse(design.resolved).at("scenarios"));
  } catch (const json::exception&) {
    return {};  // The rates do not depend on the stored settings, so they are still shown.
  } catch (const InputError&) {
    return {};  // A later release may have stored a statistic that this release does not know.
  }
  std::set<std::string> scenarios;
  std::set<std::string> variants;
  for (const AnalysisUse& use : uses) {
    scenarios.insert(use.scenarios.begin(), use.scenarios.end());
    variants.insert(use.variants.begin(), use.variants.end());
  }
  std::vector<std::string> sentences;
  for (const AnalysisUse& use : uses) {
    std::vector<std::string> scope;
    if (use.variants.size() < variants.size()) scope.push_back(name_some("variant", use.variants));
    if (use.scenarios.size() < scenarios.size()) scope.push_back(name_some("scenario", use.scenarios));
    sentences.push_back(fmt::format("In {}, {}.", scope.empty() ? "this study" : join(scope, " of "), use.clause));
  }
  return sentences;
}

}  // namespace marklab
