#pragma once

// The parts of a methods paragraph that every command shares. They are worded from the plan, and so tell only of what
// was computed.

#include <string>

#include "inference/result.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// Adds the sentence that opens every methods paragraph. `describe_estimation` adds it unless it is there already.
void describe_version(const Result& result, Paragraph& methods);

/// Says how the curves were estimated. `source` follows "Curves were estimated", as "from 1200 pairs" does.
void describe_estimation(const Result& result, const SpaceKind& space, const std::string& source, Paragraph& methods);

/// Names the envelope test, as in "a two-sided global rank envelope (Myllymäki et al. 2017)".
std::string name_envelope(const EnvelopePlan& plan, Paragraph& methods);

/// Adds a sentence if short distances were left out of the test.
void describe_tested_distances(const EnvelopePlan& plan, Paragraph& methods);

}  // namespace marklab
