#pragma once

// The words for the command screen. Those for `test --screen` are in screen.hpp.

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/screen_result.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// Writes a score with one decimal. A score that rounds to zero has no sign.
std::string format_score(double score);

std::string describe_slide(const ScreenResult& result);
std::vector<std::string> screen_findings(const ScreenResult& result);
/// Says how the controls fared, and what follows from that. There are no sentences if the slide has no controls.
std::vector<std::string> control_findings(const ScreenResult& result);
std::vector<std::string> warnings_of(const ScreenResult& result);
Paragraph describe_methods(const ScreenResult& result);

/// Returns a table of the best marks, or of the best controls, with at most this many rows.
TextTable ranking_table(const ScreenResult& result, std::size_t most, bool of_controls = false);

/// Returns the sentences that lead to the result's next command.
std::string lead_to_envelopes(const ScreenResult& result);

/// With `full`, the table has every mark that was tested.
std::string screen_text(const ScreenResult& result, bool full);

}  // namespace marklab
