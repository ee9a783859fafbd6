#include "studies/report/shared_sentences.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "studies/name_lists.hpp"

namespace marklab {
namespace {

/// Some sentences, and the indices of the scenarios for which they hold.
struct Passage {
  std::set<std::size_t> scenarios;
  std::vector<std::string> sentences;
};

/// A reader can keep this many exceptions in mind. Each must also spare at least two repetitions.
bool holds_for_most(std::size_t holders, std::size_t count) {
  constexpr std::size_t kMostExceptions = 3;
  const std::size_t exceptions = count - holders;
  return exceptions <= kMostExceptions && holders > 2 * exceptions;
}

/// Returns a text as it is written after a comma. A possessive name, as in "Welch's t", keeps its capital.
std::string after_comma(const std::string& text) {
  if (text.substr(0, text.find(' ')).ends_with("'s")) return text;
  return lower(text.substr(0, 1)) + text.substr(1);
}

std::string word_passage(const Passage& passage, const std::vector<ScenarioSentences>& scenarios) {
  std::string text = join(passage.sentences, " ");
  if (passage.scenarios.size() == scenarios.size()) return text;
  const bool names_exceptions = holds_for_most(passage.scenarios.size(), scenarios.size());
  std::vector<std::string> labels;
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    if (passage.scenarios.contains(k) != names_exceptions) labels.push_back(scenarios[k].label);
  }
  const char* noun = labels.size() > 1 ? "the scenarios" : "the scenario";
  return fmt::format("In {} {}, {}", names_exceptions ? "all scenarios except" : noun, list_with("and", labels),
                     after_comma(text));
}

}  // namespace

std::vector<std::string> share_sentences(const std::vector<ScenarioSentences>& scenarios) {
  std::map<std::string, std::set<std::size_t>> holders;
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    for (const std::string& sentence : scenarios[k].sentences) holders[sentence].insert(k);
  }
  std::vector<Passage> passages;
  std::vector<Passage> remainders;
  for (std::size_t k = 0; k < scenarios.size(); ++k) {
    std::vector<std::string> own;
    for (const std::string& sentence : scenarios[k].sentences) {
      const auto& sharers = holders[sentence];
      if (!holds_for_most(sharers.size(), scenarios.size())) {
        place_in(own, sentence);
        continue;
      }
      auto passage = std::find_if(passages.begin(), passages.end(),
                                  [&](const Passage& other) { return other.scenarios == sharers; });
      if (passage == passages.end()) passage = passages.insert(passage, {sharers});
      place_in(passage->sentences, sentence);
    }
    if (own.empty()) continue;
    auto same = std::find_if(remainders.begin(), remainders.end(),
                             [&](const Passage& other) { return other.sentences == own; });
    if (same == remainders.end()) same = remainders.insert(same, {{}, own});
    same->scenarios.insert(k);
  }
  std::stable_sort(passages.begin(), passages.end(),
                   [](const Passage& a, const Passage& b) { return a.scenarios.size() > b.scenarios.size(); });
  passages.insert(passages.end(), remainders.begin(), remainders.end());
  std::vector<std::string> paragraphs;
  paragraphs.reserve(passages.size());
  for (const Passage& passage : passages) paragraphs.push_back(word_passage(passage, scenarios));
  return paragraphs;
}

}  // namespace marklab
