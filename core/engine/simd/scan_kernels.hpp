#pragma once

// The kernels for pairs that are used only once, as those of a null pattern or of a single curve are. In kernels.hpp a
// vector's lanes hold labellings. Here they hold neighbouring pairs, in double precision, and the results are the same
// at every vector width. The kernels check nothing.

#include <array>
#include <cstdint>
#include <span>

#include "core/engine/simd/kernels.hpp"

namespace marklab::simd {

/// The kernels work in whole vectors. Every array that they read or write needs room for this many further values.
inline constexpr std::size_t kScanPadding = 8;

/// An array for each axis. In the plane, the third is null.
template <class Value>
using ByAxis = std::array<Value*, 3>;

struct SiteRange {
  std::uint32_t begin;
  std::uint32_t end;
};

/// Finds the sites in the ranges whose squared distance from the centre is at most `squared_reach`, and returns their
/// number. It writes the step from the centre to each of them, and its index unless `indices` is null. The indices are
/// doubles so that they can pass through the same vectors as the steps.
std::size_t find_near(const ByAxis<const double>& sites, std::span<const SiteRange> ranges,
                      const std::array<double, 3>& centre, double squared_reach, const ByAxis<double>& steps,
                      double* indices);

/// The translation correction in a rectangle or a box.
struct BoxWeights {
  std::array<double, 3> per_side;  ///< These are the inverses of the sides.
  double least_share;
};

/// Writes the length of each step, and its edge weight unless `weights` is null.
void measure_steps(std::size_t count, const ByAxis<const double>& steps, const BoxWeights& box, double* distances,
                   double* weights);

/// A distance d lies in the bin whose number is the whole part of d * per_unit + shift.
struct BinScale {
  double per_unit;
  double shift;
};

/// Writes each distance's bin, and how far through the bin it lies unless `fractions` is null.
void locate_distances(std::size_t count, const double* distances, const BinScale& scale, std::int32_t* bins,
                      double* fractions);

/// Writes the bin of the root of each square, or its limit if that is lower. A square may be infinite.
void locate_roots(std::size_t count, const double* squares, const BinScale& scale, const double* limits,
                  std::int32_t* bins);

inline constexpr std::size_t kMomentsPerBin = 4;

/// For each pair and channel, adds the channel's value times the powers 0 to 3 of the pair's offset from the middle of
/// its bin, in bins. `sums` is indexed by bin, channel and power. Its first channel has the value 1 for every pair, and
/// is not among `channels`.
void add_moments(std::size_t count, const std::int32_t* bins, const double* fractions,
                 std::span<const double* const> channels, double* sums);

/// One layer of a grid of places, with the squared distance from each place to the nearest point so far.
struct NearestTable {
  std::span<const double> xs;  ///< The number of columns must be a multiple of kScanPadding.
  const double* ys;
  double* squares;
};

/// Lowers the table's values in these columns and rows to their squared distance from (x, y), plus `extra`. It may also
/// lower those in a few columns on either side.
void lower_to_point(const NearestTable& table, SiteRange columns, SiteRange rows, double x, double y, double extra);

/// One neighbour of a point, in a product over its neighbours.
struct NeighbourFactor {
  std::uint32_t point;
  std::uint32_t bin;
};

/// The value offset + factor * term, or 0 if that is negative.
struct ScaledTerm {
  Term term;
  float offset;
  float factor;
};

/// Writes a row of `terms` for each neighbour, from the rows of the point and of that neighbour in a table of lanes.
void neighbour_terms(const ScaledTerm& scaled, const float* table, std::size_t point,
                     std::span<const NeighbourFactor> neighbours, float* terms);

/// Takes a product through a point's neighbours in each of kLanes lanes, in which a neighbour's factor is 1 - its ratio
/// times its term. `products` holds the products so far. What a neighbour takes off the product is added to the row of
/// `losses` for its bin. `terms` has a row for each neighbour, and `ratios` a value for each point.
void multiply_neighbours(std::span<const NeighbourFactor> neighbours, const float* terms, const double* ratios,
                         double* products, double* losses);

}  // namespace marklab::simd
