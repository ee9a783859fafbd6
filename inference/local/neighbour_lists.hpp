#pragma once

#include <span>
#include <vector>

#include "core/choices.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {

struct Neighbour {
  double distance;
  float edge_weight;
  std::uint32_t point;
};

/// For each point, the others within r_max, the nearest first.
std::vector<std::vector<Neighbour>> list_neighbours(const PairSearch& search, std::size_t points, Correction correction,
                                                    double longest);

/// Turns a row of lanes for each of a point's neighbours into their weighted mean at each distance.
struct LocalSmoother {
  std::vector<std::size_t> defined;     ///< The distances that have a neighbour near them.
  std::vector<simd::BandMatrix> means;  ///< For each weighting.

  /// `factors` has one for each weighting and point.
  LocalSmoother(std::span<const Neighbour> neighbours, const std::vector<std::vector<double>>& factors,
                std::span<const double> r, Smoothing smoothing, double bandwidth);
};

}  // namespace marklab
