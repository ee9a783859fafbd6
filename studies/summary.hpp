#pragma once

#include <string>

#include "present/data/text_table.hpp"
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

/// The columns that say which rate a row is of, with `own` after them. A parameter keeps its name, so one of those that
/// has the same gets an underscore.
TextTable rate_table(const Design& design, const std::vector<TextTable::Column>& own);
std::vector<std::string> rate_labels(const Design& design, const Rate& rate);

/// Removes the columns that are blank or "default" throughout.
void drop_idle_columns(TextTable& table);

/// In the format "table", "csv", "json", "markdown" or "latex"; as JSON, a list of the rows.
std::string format_table(const TextTable& table, const std::string& format);

/// A row for each rate, with exact numbers.
TextTable summary_rows(const Tally& tally);

/// The table for a paper: the weightings side by side, in per cent, with standard errors or else intervals.
TextTable summary_table(const Tally& tally, bool intervals = false);

/// What is missing, and the commonest reasons of failures.
std::vector<std::string> describe_gaps(const Tally& tally);

/// The sentence that says how much of a partial study is done.
std::string describe_partial(const Tally& tally);

/// In the format "table", "csv", "json", "markdown" or "latex".
std::string format_summary(const Tally& tally, const std::string& format);

}  // namespace marklab
