#pragma once

#include "present/data/data_table.hpp"
#include "present/data/text_table.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {

/// The stored curves of one rate. At each distance, over the replicates whose curve is defined there.
struct CurveSummary {
  std::size_t rate = 0;
  std::vector<double> r;
  std::vector<double> replicates;
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> low;  ///< The quantiles at 2.5% and 97.5%.
  std::vector<double> high;
  std::vector<double> truth;  ///< These three are not a number without a truth.
  std::vector<double> bias;
  std::vector<double> rmse;
};

/// None if the study keeps no curves. No digit depends on the order of the replicates.
std::vector<CurveSummary> summarise_curves(const ResultsFile& file);

/// A row for each rate and distance, with exact numbers.
DataTable curve_summary_rows(const Design& design, const std::vector<CurveSummary>& curves);

/// At a few distances, for people.
TextTable curve_summary_table(const Design& design, const std::vector<CurveSummary>& curves);

}  // namespace marklab
