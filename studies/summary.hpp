#pragma once

// Turns a study's tally into rates of rejection with their Monte Carlo errors, and into rows for programs. The tables
// for people are in summary_tables.hpp. A test that failed counts in no rate.

#include <string>

#include "present/data/data_table.hpp"
#include "present/format.hpp"
#include "present/provenance.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// A share with its standard error and its 95% interval. Every member is NaN if there were no trials.
struct Estimate {
  double value = kNaN;
  double error = kNaN;
  double low = kNaN;
  double high = kNaN;
};

/// The interval is Wilson's.
Estimate estimate_share(double successes, double trials);

inline Estimate estimate_of(const RateTally& rate) {
  return estimate_share(static_cast<double>(rate.rejected), static_cast<double>(rate.tested));
}

/// Estimates the difference between two rates, from the replicates that have both. The interval is Agresti and Min's.
Estimate paired_difference(const PairedTally& pair);

/// Whether the two rates differ by no more than Monte Carlo error: Newcombe's 95% interval for the difference holds 0.
bool agrees_with_published(const Rate& rate, const Estimate& own);

/// Returns the fields that say which rate a row is of, followed by `own`. If one of `own` has the name of a parameter,
/// it gets an underscore.
Fields rate_row(const Design& design, const Rate& rate, Fields own);

/// Returns an empty table for people, with the columns that `rate_labels` fills, followed by `own`.
TextTable rate_table(const Design& design, const std::vector<TextTable::Column>& own);
std::vector<std::string> rate_labels(const Design& design, const Rate& rate);

/// Removes the columns that are blank or "default" throughout.
void drop_blank_columns(TextTable& table);

/// Returns a row for each rate, with exact numbers.
DataTable summary_rows(const Tally& tally);

/// Returns sentences on the replicates that are missing, and on the commonest reasons why tests failed.
std::vector<std::string> describe_gaps(const Tally& tally);

/// Returns the sentence that says how much of a partial study is done.
std::string describe_partial(const Tally& tally);

// For these two, `version` is that of the marklab which wrote the results.
std::string format_summary(const Tally& tally, Format format, const std::string& version = release_version());

/// A study's settings are the number of replicates, and the JSON that its results file stores.
ResultProvenance provenance_of(const Design& design, const std::string& version = release_version());

}  // namespace marklab
