#pragma once

// Turns separate descriptions of a study's scenarios into paragraphs that say what the scenarios share only once.

#include <string>
#include <vector>

namespace marklab {

/// All that is true of one scenario, or of a scenario with some values of its parameters.
struct ScenarioSentences {
  std::string label;  ///< The scenario's name in quotes, followed by any such values.
  std::vector<std::string> sentences;
};

/// Returns a paragraph of the sentences that hold for all scenarios, then paragraphs of those that hold for most, and
/// then one for each set of scenarios whose other sentences are the same. All but the first name their scenarios.
std::vector<std::string> share_sentences(const std::vector<ScenarioSentences>& scenarios);

}  // namespace marklab
