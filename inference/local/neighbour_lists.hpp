#pragma once

// A local test needs the pairs of each point by themselves, which the pair engine does not keep. These lists hold them
// all in memory, and a LocalSmoother turns one point's list into its curves.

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

/// Returns, for each point, the other points within r_max, the nearest first. The indices match the points of the
/// search's tree. `longest` must be the distance of the longest pair.
std::vector<std::vector<Neighbour>> list_neighbours(const PairSearch& search, std::size_t points, Correction correction,
                                                    double longest);

/// Turns a row of lanes for each of a point's neighbours into their weighted mean at each distance.
struct LocalSmoother {
  std::vector<std::size_t> defined;     ///< The indices of the distances that have a neighbour near them.
  std::vector<simd::BandMatrix> means;  ///< Each weighting has a matrix, with a row for each entry of `defined`.

  /// The neighbours must be in order of distance. `factors[weighting][point]` multiplies that point's edge weight.
  LocalSmoother(std::span<const Neighbour> neighbours, const std::vector<std::vector<double>>& factors,
                std::span<const double> r, Smoothing smoothing, double bandwidth);
};

}  // namespace marklab
