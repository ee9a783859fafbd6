#pragma once

// The ways to show one pattern's result. The plan says which kind of result it is, so a command, a library call and a
// replayed replicate all show it alike.

#include <string>

#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

struct Views {
  DataTable (*rows)(const PatternResult&);  ///< The rows go into CSV, and to R, Python and C++.
  std::string (*json)(const PatternResult&);
  std::string (*text)(const PatternResult&);  ///< The text is for a terminal. Maps have none.
};

Views views_of(const Plan& plan);

/// Whether the result is shown as tests with their envelopes, and not as a ranking of the marks or in another way.
inline bool has_all_envelopes(const Plan& plan) { return plan.purpose == Purpose::kTest && !plan.test.ranks_marks; }

}  // namespace marklab
