#pragma once

// Describes one pattern's data, and how it was analysed.

#include <string>

#include "present/pattern_result.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// Names a file, and the export that it was recognised as, if `known` is not null.
std::string describe_source(const std::string& source, const KnownExport* known);

/// Describes the data and their space in one sentence.
std::string describe_data(const Dataset& data);

/// Says how the result was made, in sentences that are fit for the methods section of a paper.
Paragraph describe_methods(const PatternResult& result);

}  // namespace marklab
