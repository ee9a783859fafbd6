#pragma once

// Maps of one slide or field of view, for a screen's report. A single cell's count is mostly 0, so a map shows a
// smoothed mean. It is blank where there are no cells.

#include <span>
#include <string>
#include <vector>

#include "inference/pooled/matched_subset.hpp"
#include "io/patterns/dataset.hpp"
#include "present/pages/plot.hpp"

namespace marklab {

class SubsetMaps {
 public:
  /// The subset's points are those of the slide from `first_point` on. `sizes` is empty if the shuffles are not
  /// matched. The arguments must outlive this object.
  SubsetMaps(const Dataset& subset, const std::vector<double>& sizes, std::size_t first_point);

  [[nodiscard]] Plot of_sizes(const std::string& size) const;

  /// Counts are shown for a point of average size, so that the map does not merely repeat that of the sizes. `scale` is
  /// that of the mark's pattern.
  [[nodiscard]] Plot of_mark(std::span<const PointValue> entries, double scale, const std::string& title) const;

 private:
  /// Adds up the points' values around each pixel, with the weights of a Gaussian kernel.
  [[nodiscard]] std::vector<double> smoothed(const std::vector<double>& values, double bandwidth) const;
  /// A pixel shows the smoothed values over the smoothed weights.
  [[nodiscard]] Plot map(const std::vector<double>& values, const std::vector<double>& weights, double scale,
                         const std::string& title, const std::string& scale_name) const;

  const Dataset& subset_;
  const std::vector<double>& sizes_;
  std::size_t first_point_;
  std::vector<double> ones_;
  Grid grid_;
  double least_bandwidth_;
  std::vector<bool> is_blank_;
};

}  // namespace marklab
