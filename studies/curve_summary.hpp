#pragma once

// Summarises the curves that a study has stored: their mean and spread at each distance, and their bias and root mean
// squared error if the scenario gives the true curve.

#include "present/data/data_table.hpp"
#include "present/data/text_table.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {

/// The summary of one rate's curves. Each value is taken over the replicates whose curve is defined at that distance.
struct CurveSummary {
  std::size_t rate = 0;
  std::vector<double> r;
  std::vector<double> replicates;
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> low;  ///< `low` and `high` are the quantiles at 2.5% and 97.5%.
  std::vector<double> high;
  std::vector<double> truth;  ///< The truth, the bias and the RMSE are NaN if the scenario gives no truth.
  std::vector<double> bias;
  std::vector<double> rmse;
};

/// Returns a summary for each rate that has curves, and none if the study keeps no curves. No digit depends on the
/// order of the replicates in the file.
std::vector<CurveSummary> summarise_curves(const ResultsFile& file);

/// Returns a row for each rate and distance, with exact numbers.
DataTable curve_summary_rows(const Design& design, const std::vector<CurveSummary>& curves);

/// Returns a table for people, which shows each curve at up to three distances.
TextTable curve_summary_table(const Design& design, const std::vector<CurveSummary>& curves);

}  // namespace marklab
