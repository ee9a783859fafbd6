#include "simulate/thinning.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/pattern.hpp"

namespace marklab {
namespace {

constexpr int kMostSplits = 50'000;
constexpr double kMostProposals = 1e8;

}  // namespace

double IntensityFormula::operator()(Point place) const {
  const double raw = formula(std::array{place.x, place.y, place.z});
  const double value = is_log ? std::exp(raw) : raw;
  if (!(value >= 0 && value < kInfinity)) {
    fail("the intensity is {} at x = {}, y = {}{}. It must be finite and not negative everywhere",
         value < 0 ? "negative (" + rounded(value) + ")" : (value > 0 ? "infinite" : "not a number"),
         rounded(place.x, 7), rounded(place.y, 7), place.z != 0 ? ", z = " + rounded(place.z, 7) : "");
  }
  return value;
}

Interval IntensityFormula::bound(const Box& box) const {
  Interval range = formula.bound(std::array<Interval, 3>{{{box.x0, box.x1}, {box.y0, box.y1}, {box.z0, box.z1}}});
  if (is_log) range = {std::exp(range.low), std::exp(range.high)};
  return {range.low, std::max(range.high, 0.0) * (1 + 1e-9)};  // The margin is for rounding.
}

Thinning::Thinning(IntensityFormula intensity, SpacePtr space, const Grid& grid)
    : intensity_(std::move(intensity)), space_(std::move(space)) {
  for (const Part& part : space_->parts(grid)) cells_.push_back(bounded(part));
  refine();
  if (!intensity_.is_log) static_cast<void>(extreme(-1));  // Looks for negative values.
  double proposals = 0;
  for (const Cell& cell : cells_) {
    proposals += cell.bound.high * cell.part.size;
    const Point centre = cell.part.box.centre();
    expected_ += cell.part.inside * (holds(cell.part, centre) ? intensity_(centre) : std::max(cell.bound.low, 0.0));
  }
  if (expected_ <= kMostExpectedPoints && proposals > kMostProposals) {
    fail("the intensity varies too wildly to be bounded closely. Simplify the formula, or cap it with min()");
  }
}

/// Tries the intensity at the part's centre on the way, which catches most faulty formulas.
Thinning::Cell Thinning::bounded(const Part& part) const {
  if (holds(part, part.box.centre())) intensity_(part.box.centre());
  return {part, intensity_.bound(part.box)};
}

std::vector<Thinning::Cell> Thinning::split(const Cell& cell) const {
  std::vector<Cell> pieces;
  for (Part part : space_->split(cell.part)) {
    part.grid_cell = cell.part.grid_cell;
    pieces.push_back(bounded(part));
  }
  return pieces;
}

/// Splits the cell that wastes the most proposals, until few are wasted.
void Thinning::refine() {
  const auto waste = [](const Cell& cell) {
    return cell.bound.high < kInfinity ? (cell.bound.high - std::max(cell.bound.low, 0.0)) * cell.part.size : kInfinity;
  };
  const auto less_urgent = [&](const Cell& a, const Cell& b) {
    return std::pair(waste(a), -a.part.size) < std::pair(waste(b), -b.part.size);
  };
  const auto tight = [&] {
    double wasted = 0;
    double proposed = 0;
    for (const Cell& cell : cells_) {
      wasted += waste(cell);
      proposed += cell.bound.high * cell.part.size;
    }
    return wasted < kInfinity && wasted <= 0.25 * proposed;
  };
  std::make_heap(cells_.begin(), cells_.end(), less_urgent);
  for (int splits = 0, next_look = 0; splits < kMostSplits && !cells_.empty(); ++splits) {
    if (splits == next_look && tight()) return;
    if (splits == next_look) next_look += static_cast<int>(cells_.size() / 8 + 1);
    if (cells_.front().part.box.longer_side() < 1e-11 * space_->box().longer_side()) break;
    std::pop_heap(cells_.begin(), cells_.end(), less_urgent);
    const auto parts = split(cells_.back());
    cells_.pop_back();
    for (const Cell& part : parts) {
      cells_.push_back(part);
      std::push_heap(cells_.begin(), cells_.end(), less_urgent);
    }
  }
  if (cells_.empty() || cells_.front().bound.high < kInfinity) return;
  const Point place = cells_.front().part.box.centre();
  fail("the intensity is infinite, or has no bound, near x = {:.6f}, y = {:.6f}. Keep divisors away from 0", place.x,
       place.y);
}

/// By branch and bound: the maximum for sign 1; for sign -1, minus the minimum if that is negative.
double Thinning::extreme(double sign) const {
  const auto promise = [&](const Cell& cell) { return sign > 0 ? cell.bound.high : -cell.bound.low; };
  const auto less_promising = [&](const Cell& a, const Cell& b) { return promise(a) < promise(b); };
  std::vector<Cell> open = cells_;
  std::make_heap(open.begin(), open.end(), less_promising);
  double found = 0;
  for (int splits = 0; splits < kMostSplits / 10 && !open.empty() && promise(open.front()) > 1.001 * found; ++splits) {
    std::pop_heap(open.begin(), open.end(), less_promising);
    const Cell cell = open.back();
    open.pop_back();
    if (holds(cell.part, cell.part.box.centre())) found = std::max(found, sign * intensity_(cell.part.box.centre()));
    if (sign < 0 && cell.part.box.longer_side() < 1e-7 * space_->box().longer_side()) continue;
    for (const Cell& part : split(cell)) {
      open.push_back(part);
      std::push_heap(open.begin(), open.end(), less_promising);
    }
  }
  return open.empty() ? found : std::max(found, promise(open.front()));
}

// Laid end to end, the cells' masses carry a Poisson process of rate 1, whose gaps are exponential.
std::vector<Point> Thinning::draw(RandomStream stream, std::span<const double> factors) const {
  std::vector<Point> points;
  double gap = stream.exponential();
  for (const Cell& cell : cells_) {
    const double mass = cell.bound.high * cell.part.size * (factors.empty() ? 1 : factors[cell.part.grid_cell]);
    if (mass > kMostProposals || points.size() > kMostPoints) {
      fail<Untestable>("the pattern has more than {} points", kMostPoints);
    }
    for (; gap < mass; gap += stream.exponential()) {
      const Point place = space_->uniform_point(cell.part, stream);
      if (!holds(cell.part, place)) continue;
      const double value = intensity_(place);
      if (value > cell.bound.high)
        fail<std::logic_error>("the intensity exceeds its bound at ({}, {})", place.x, place.y);
      if (stream.uniform() * cell.bound.high < value) points.push_back(place);
    }
    gap -= mass;
  }
  return points;
}

}  // namespace marklab
