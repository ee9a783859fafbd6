#pragma once

#include <string>

#include "io/write/text_table.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// A share with its standard error and its 95% Wilson interval; all not a number without trials.
struct Estimate {
  double value = kNaN;
  double error = kNaN;
  double low = kNaN;
  double high = kNaN;
};

Estimate estimate_share(double successes, double trials);

inline Estimate estimate_of(const RateTally& rate) {
  return estimate_share(static_cast<double>(rate.rejected), static_cast<double>(rate.tested));
}

/// A row for each rate, with exact numbers.
TextTable summary_rows(const Tally& tally);

/// The table for a paper: the weightings side by side, in per cent, with standard errors or else intervals.
TextTable summary_table(const Tally& tally, bool intervals = false);

/// The sentence that says how much of a partial study is done.
std::string describe_partial(const Tally& tally);

/// In the format "table", "csv", "json", "markdown" or "latex".
std::string format_summary(const Tally& tally, const std::string& format);

}  // namespace marklab
