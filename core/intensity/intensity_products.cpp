#include "core/intensity/intensity_products.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <functional>
#include <map>
#include <numbers>

#include "core/intensity/kernel_sum.hpp"

namespace marklab {
namespace {

// The lattice's spacing is this share of the bandwidth, so that the lattice follows the kernel estimate. The limits
// on its cells override that. Too few cells would miss the space's shape, and the time grows with the square of their
// number. A box gets twice as many.
constexpr double kSpacingInBandwidths = 0.8;
constexpr double kLeastLatticeCells = 500;
constexpr double kMostLatticeCells = 4000;

// These limits on the cells along the longest side keep the lattice usable in a very thin space.
constexpr double kLeastCellsAlongSide = 8;
constexpr double kMostCellsAlongSide = 1024;

/// Two parts of a cell count as equal if their sizes differ by less than this share.
constexpr double kEqualPartsMargin = 1e-6;

/// If a part's centre is outside the space, this many random places are tried. A cell that they all miss is likely to
/// be a sliver, and is left out.
constexpr int kMostTriesForPlace = 50;

/// One place in each cell of a grid, with the size of the space that the place stands for.
struct Quadrature {
  SortedPoints places;
  std::vector<double> sizes;  ///< These match `places.points()`.
  double spacing;
};

Quadrature quadrature_for(const Space& space, double bandwidth) {
  const Box& box = space.box();
  const bool has_depth = box.depth() > 0;
  const auto side_for = [&](double cells) {
    return has_depth ? std::cbrt(box.area() * box.depth() / (2 * cells)) : std::sqrt(box.area() / cells);
  };
  const double side =
      std::clamp(kSpacingInBandwidths * bandwidth, side_for(kMostLatticeCells), side_for(kLeastLatticeCells));
  const double cells_along_side = std::clamp(box.longer_side() / side, kLeastCellsAlongSide, kMostCellsAlongSide);
  const Grid grid = map_grid(box, static_cast<std::size_t>(cells_along_side));
  std::map<std::size_t, std::pair<Part, double>> cells;
  for (const Part& part : space.parts(grid)) {
    auto& [largest, size] = cells.try_emplace(part.grid_cell, part, 0).first->second;
    // Of equal parts the first is taken, or rounding would choose, and the result would depend on the origin.
    if (part.inside > (1 + kEqualPartsMargin) * largest.inside) largest = part;
    size += part.inside;
  }
  std::vector<Point> places;
  std::vector<double> sizes;
  RandomStream stream(0);
  for (const auto& [index, cell] : cells) {
    auto place = space.admit(cell.first.box.centre());
    for (int tries = 0; !place && tries < kMostTriesForPlace; ++tries)
      place = space.admit(space.uniform_point(cell.first, stream));
    if (!place || !(cell.second > 0)) continue;
    places.push_back(*place);
    sizes.push_back(cell.second);
  }
  SortedPoints sorted(space, places);
  sizes = sorted.sorted(sizes);
  return {std::move(sorted), std::move(sizes), grid.cell_width()};
}

/// Returns the log-linear intensity that fits the points best, up to a factor, at each place of the quadrature. A
/// kernel estimate that starts from this fit does not flatten a slope towards the boundary.
std::vector<double> fitted_slope(const PointTree& points, const Quadrature& quadrature, const Box& box) {
  // The slope is found by Newton's method. The limits on the rounds and on a step's length keep the slope finite if all
  // points lie at one edge. The ridge keeps the matrix invertible if the places do not vary along an axis.
  constexpr int kRounds = 6;
  constexpr double kLongestStep = 2;
  constexpr double kRidge = 1e-4;
  const auto position = [&](Point point) {
    const Point offset = point - box.centre();
    return Eigen::Vector3d(offset.x / box.width(), offset.y / box.height(),
                           box.depth() > 0 ? offset.z / box.depth() : 0);
  };
  Eigen::Vector3d centre = Eigen::Vector3d::Zero();
  for (const Point point : points.points()) centre += position(point) / static_cast<double>(points.size());
  Eigen::Vector3d slope = Eigen::Vector3d::Zero();
  std::vector<double> values(quadrature.sizes.size());
  for (int round = 0; round < kRounds; ++round) {
    double total = 0;
    Eigen::Vector3d first = Eigen::Vector3d::Zero();
    Eigen::Matrix3d second = Eigen::Matrix3d::Zero();
    for (std::size_t k = 0; k < values.size(); ++k) {
      const Eigen::Vector3d place = position(quadrature.places.points()[k]);
      values[k] = std::exp(slope.dot(place));
      const double mass = values[k] * quadrature.sizes[k];
      total += mass;
      first += mass * place;
      second += mass * place * place.transpose();
    }
    first /= total;
    const Eigen::Matrix3d spread = second / total - first * first.transpose() + kRidge * Eigen::Matrix3d::Identity();
    const Eigen::Vector3d step = spread.llt().solve(centre - first);
    slope += step / std::max(1.0, step.norm() / kLongestStep);
  }
  return values;
}

/// Smooths y over x, by fitting a line to log y about each x with a Gaussian kernel of this width. A lattice has each
/// distance in a few directions only, which makes its products ripple.
std::vector<double> smoothed(const std::vector<double>& x, const std::vector<double>& y,
                             const std::vector<double>& weights, double width) {
  constexpr double kSlopeRidge = 1e-9;  // This keeps the line defined where only one x has any weight.
  std::vector<double> fitted;
  for (const double centre : x) {
    Eigen::Matrix2d normal = Eigen::Vector2d(0, kSlopeRidge).asDiagonal();
    Eigen::Vector2d right = Eigen::Vector2d::Zero();
    for (std::size_t k = 0; k < x.size(); ++k) {
      const Eigen::Vector2d terms(1, (x[k] - centre) / width);
      const double weight = weights[k] * std::exp(-square(terms[1]) / 2);
      normal += weight * terms * terms.transpose();
      right += weight * std::log(y[k]) * terms;
    }
    fitted.push_back(std::exp(normal.llt().solve(right)[0]));
  }
  return fitted;
}

}  // namespace

IntensityProducts::IntensityProducts(const SortedPoints& pattern, std::optional<double> given_bandwidth,
                                     Correction correction, double r_max) {
  // The products change slowly with the distance, so a few bins are enough. More would each hold fewer directions.
  constexpr std::size_t kBins = 16;
  // Pairs of places are taken a little beyond r_max, so that r_max lies between the means of two bins. However small
  // r_max is, they also reach the nearest few places of the lattice.
  constexpr double kReachInRMax = 1.07;
  constexpr double kLeastReachInSpacings = 2.5;
  // The products are smoothed over this share of a bin or of the lattice's spacing, whichever is wider. A much smaller
  // share would leave the ripple, and a much larger one would flatten the products.
  constexpr double kSmoothingShare = 0.7;
  // Where points are few, almost nothing is left of a product without each point's own term. These floors, relative to
  // the whole product and to that of uniform points, keep the normaliser positive.
  constexpr double kLeastShareOfProduct = 0.1;
  constexpr double kLeastProduct = 1e-6;

  const Space& space = pattern.space();
  const PointTree& points = pattern.tree();
  const double wanted = given_bandwidth ? *given_bandwidth : space.scott_bandwidth(points.points());
  const Quadrature quadrature = quadrature_for(space, wanted);
  const PointTree& places = quadrature.places.tree();
  const auto& sizes = quadrature.sizes;
  if (places.size() == 0) return;
  const double bandwidth = std::max(wanted, quadrature.spacing);
  const auto slope = fitted_slope(points, quadrature, space.box());
  std::vector<double> masses(slope.size());
  std::transform(slope.begin(), slope.end(), sizes.begin(), masses.begin(), std::multiplies());
  masses = kernel_sum(places, places, masses, bandwidth);
  const std::vector ones(points.size(), 1.0);
  auto intensity = kernel_sum(places, points, ones, bandwidth);
  // A product of two estimates holds each point's kernel times itself, which is no pair.
  auto own = kernel_sum(places, points, ones, bandwidth / std::numbers::sqrt2);
  for (std::size_t k = 0; k < slope.size(); ++k) {
    intensity[k] *= slope[k] / masses[k];
    own[k] = std::sqrt(own[k]) * slope[k] / masses[k];
  }

  struct Bin {
    double weight;
    double distance;
    double product;
    double own;
  };
  // The first bin pairs each place with itself, and the last takes the pairs that are at the very end of the reach.
  std::array<Bin, kBins + 2> bins{};
  const auto add = [&](Bin& bin, const ClosePair& pair, double edge) {
    const auto [a, b, distance] = pair;
    const double weight = edge * sizes[a] * sizes[b];
    bin.weight += weight;
    bin.distance += weight * distance;
    bin.product += weight * intensity[a] * intensity[b];
    bin.own += weight * own[a] * own[b] *
               std::exp(-squared_length(places.points()[a] - places.points()[b]) / square(2 * bandwidth));
  };
  for (std::uint32_t k = 0; k < places.size(); ++k) add(bins[0], {k, k, 0}, 1);
  const double reach = std::max(kReachInRMax * r_max, kLeastReachInSpacings * quadrature.spacing);
  const auto search = space.close_pairs(places, reach);
  // The translation correction treats all places alike, so it would cancel.
  const auto weigh = search->weigher(correction == Correction::kTranslation ? Correction::kNone : correction, reach);
  for (std::size_t tile = 0; tile < search->tile_count(); ++tile) {
    const EdgeWeightedTile weighed = weigh(tile);
    for (std::size_t k = 0; k < weighed.pairs->size(); ++k) {
      const ClosePair& pair = (*weighed.pairs)[k];
      const EdgeWeight edge = weighed.edges.empty() ? EdgeWeight() : weighed.edges[k];
      add(bins.at(1 + static_cast<std::size_t>(pair.distance / reach * kBins)), pair, edge.forward + edge.backward);
    }
  }

  const auto count = static_cast<double>(points.size());
  const double uniform = count * (count - 1) / square(space.size());
  std::vector<double> weights;
  for (const Bin& bin : bins) {
    if (!(bin.weight > 0)) continue;
    weights.push_back(bin.weight / bins[0].weight);
    distances_.push_back(bin.distance / bin.weight);
    products_.push_back(std::max({(bin.product - bin.own) / bin.weight / uniform,
                                  kLeastShareOfProduct * bin.product / bin.weight / uniform, kLeastProduct}));
  }
  products_ = smoothed(distances_, products_, weights, std::max(quadrature.spacing, reach / kBins) * kSmoothingShare);
}

double IntensityProducts::at(double distance) const {
  if (products_.empty()) return 1;
  const std::size_t next = std::upper_bound(distances_.begin() + 1, distances_.end(), distance) - distances_.begin();
  if (next == distances_.size()) return products_.back();
  return std::lerp(products_[next - 1], products_[next],
                   (distance - distances_[next - 1]) / (distances_[next] - distances_[next - 1]));
}

}  // namespace marklab
