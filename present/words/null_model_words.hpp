#pragma once

// All that is said about each null model. Every entry of `null_models()` needs an entry here.

#include <string>
#include <vector>

#include "present/pattern_result.hpp"
#include "present/words/references.hpp"

namespace marklab {

struct NullModelWords {
  std::string name;
  /// The phrase completes "a departure from ...". The column of a model with zones is put after it.
  const char* phrase;
  /// Says in the methods paragraph what the model fitted, if it fits anything.
  void (*describe_fits)(const PatternResult&, Paragraph&) = nullptr;
  /// Says what else would have made a test reject, and which option allows for it. It may return an empty text.
  std::string (*rival)(const PatternResult&, const MarkTest&) = nullptr;
  /// What the null curves are called where they are counted, as in "1000 permutations".
  const char* draws = "permutations";
  /// Tells a newcomer what the null model does. It completes "the curves of 1000 permutations, ...".
  const char* what_draws_do = "which shuffle the marks among the points";
  /// The title of a report, which the name of the file follows.
  const char* report_title = "Mark correlation in ";
};

const std::vector<NullModelWords>& null_model_words();

const NullModelWords& words_for(const NullModel& model);

/// Names what the points were matched on. `marks_in_total` is 0 unless the size is their total.
std::string name_size(const std::string& size, std::size_t marks_in_total);

/// Names the null model in a sentence, as in "random labelling within 'zone'".
std::string null_name(const Plan& plan);

/// Says what the null model has fitted, in sentences for the methods paragraph.
void describe_fits(const PatternResult& result, Paragraph& methods);

/// Returns a sentence for each rival explanation of the tests that reject.
std::vector<std::string> rival_explanations(const PatternResult& result);

}  // namespace marklab
