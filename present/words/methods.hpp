#pragma once

#include <string>
#include <vector>

#include "present/pattern_result.hpp"
#include "present/words/null_model_words.hpp"

namespace marklab {

/// The data and their space in one sentence.
std::string describe_data(const Dataset& data);

/// The settings as used, in sentences fit for a paper's methods.
std::vector<std::string> describe_settings(const PatternResult& result);

}  // namespace marklab
