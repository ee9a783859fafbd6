#include "studies/hypotheses.hpp"

#include <nlohmann/json.hpp>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/choices.hpp"
#include "core/statistics/statistics.hpp"
#include "present/words/hypothesis.hpp"
#include "present/words/statistic_words.hpp"

namespace marklab {
namespace {

using nlohmann::json;

/// Maps each question to the scenarios that ask it. A variant is named if its scenario asks several questions.
using Askers = std::map<std::string, std::vector<std::string>>;

void add_caveats(const json& options, std::vector<std::string>& caveats) {
  const SpellingScope spelling(Front::kStudyFile);
  if (options.value("group_null", "shuffle") == "shuffle") {  // Revision 2 had no other, and did not record it.
    place_in(caveats,
             "Where the subjects are shuffled, groups that differ only in their number of points can seem to differ.");
  }
  const std::string statistics = options.at("statistic");
  if (statistics == "auto") return;  // The scenario has no marks.
  for (const Statistic& statistic : parse_statistics(statistics)) {
    if (const std::string caveat = caveat_about_shares(statistic); !caveat.empty()) place_in(caveats, caveat);
  }
}

void add_scenario(const std::string& scenario, const json& cell, Askers& askers, std::vector<std::string>& caveats) {
  std::map<std::string, std::vector<std::string>> variants_by_question;
  for (const auto& variant : cell.at("analysis").items()) {
    const json& options = variant.value();
    if (!options.contains("alternative")) continue;  // A script asks its own question.
    const auto alternative = value_named<Alternative>(options.at("alternative").get<std::string>());
    const std::string question = describe_hypothesis(cell.at("group order").get<std::vector<std::string>>(),
                                                     options.value("reference", ""), alternative);
    variants_by_question[question].push_back(quote(variant.key()));
    add_caveats(options, caveats);
  }
  for (const auto& [question, variants] : variants_by_question)
    askers[question].push_back(quote(scenario) + (variants_by_question.size() > 1 ? " (" + join(variants) + ")" : ""));
}

}  // namespace

std::vector<std::string> describe_hypotheses(const Design& design) {
  // Further scenarios are only counted, to keep the sentence readable.
  constexpr std::size_t kMostNamed = 6;
  if (design.resolved.find("group order") == std::string::npos) return {};
  Askers askers;
  std::vector<std::string> caveats;
  try {
    const json scenarios = json::parse(design.resolved).at("scenarios");
    for (const auto& scenario : scenarios.items()) {
      // A parameter changes neither the groups nor the question, so the first cell stands for its scenario.
      const json& cells = scenario.value();
      if (!cells.empty() && cells.front().contains("group order"))
        add_scenario(scenario.key(), cells.front(), askers, caveats);
    }
  } catch (const json::exception&) {
    fail("the stored settings are damaged");
  }
  std::vector<std::string> sentences;
  for (auto& [question, names] : askers) {
    const bool is_cut = names.size() > kMostNamed;
    cut_list(names, kMostNamed, "scenario");
    sentences.push_back(
        fmt::format("In {}, the tests ask {}.", is_cut ? join(names) : list_with("and", names), question));
  }
  sentences.insert(sentences.end(), caveats.begin(), caveats.end());
  return sentences;
}

}  // namespace marklab
