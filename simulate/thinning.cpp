#include "simulate/thinning.hpp"

#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/pattern.hpp"

namespace marklab {
namespace {

constexpr int kMostSplits = 50'000;
constexpr double kMostProposals = 1e8;

template <class Value, class Read>
std::vector<Value> with_covariates(std::vector<Value> variables,
                                   const std::vector<std::pair<std::size_t, Covariate>>& covariates, const Read& read) {
  for (const auto& [place, covariate] : covariates) {
    variables.resize(std::max(variables.size(), place + 1));
    variables[place] = read(covariate);
  }
  return variables;
}

}  // namespace

double IntensityFormula::operator()(Point place) const {
  const double raw =
      covariates.empty()
          ? formula(std::array{place.x, place.y, place.z})
          : formula(with_covariates<double>({place.x, place.y, place.z}, covariates,
                                            [&](const Covariate& covariate) { return covariate.value(place); }));
  const double value = is_log ? std::exp(raw) : raw;
  if (!(value >= 0 && value < kInfinity)) {
    fail("the intensity is {} at x = {}, y = {}{}. It must be finite and not negative everywhere",
         value < 0 ? "negative (" + rounded(value) + ")" : (value > 0 ? "infinite" : "not a number"),
         rounded(place.x, 7), rounded(place.y, 7), place.z != 0 ? ", z = " + rounded(place.z, 7) : "");
  }
  return value;
}

Interval IntensityFormula::bound(const Part& part) const {
  const Box& box = part.box;
  Interval range = formula.bound(with_covariates<Interval>({{box.x0, box.x1}, {box.y0, box.y1}, {box.z0, box.z1}},
                                                           covariates, [&](const Covariate& covariate) {
                                                             const auto [low, high] = covariate.range(part);
                                                             return Interval{low, high};
                                                           }));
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
  if (intensity_.points && !(proposals > 0)) fail("the intensity is 0 everywhere, so no point can be placed");
  if (!intensity_.points && expected_ <= kMostExpectedPoints && proposals > kMostProposals) {
    fail("the intensity varies too wildly to be bounded closely. Simplify the formula, or cap it with min()");
  }
}

/// Tries the intensity at the part's centre on the way, which catches most faulty formulas.
Thinning::Cell Thinning::bounded(const Part& part) const {
  if (holds(part, part.box.centre())) intensity_(part.box.centre());
  return {part, intensity_.bound(part)};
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
    // With fields all this is done anew for each pattern, and a few wasted proposals cost less.
    const bool will_do = !intensity_.covariates.empty() && (wasted <= 0.9 * proposed || cells_.size() > 2000);
    return wasted < kInfinity && (will_do || wasted <= 0.25 * proposed);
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

double Thinning::density(Point place, double lift) const {
  if (!intensity_.points) return lift * intensity_(place);
  std::call_once(integrated_, [&] {
    const bool has_depth = space_->box().depth() > 0;
    for (const Part& part :
         space_->parts(has_depth ? Grid{space_->box(), 40, 40, 40} : Grid{space_->box(), 200, 200})) {
      integral_ += part.inside * (holds(part, part.box.centre()) ? intensity_(part.box.centre())
                                                                 : std::max(intensity_.bound(part).low, 0.0));
    }
  });
  return static_cast<double>(*intensity_.points) * intensity_(place) / integral_;
}

std::optional<Point> Thinning::propose(const Cell& cell, RandomStream& stream) const {
  const Point place = space_->uniform_point(cell.part, stream);
  if (!holds(cell.part, place)) return std::nullopt;
  const double value = intensity_(place);
  // Rounding can put a place into the next cell of a field.
  if (value > cell.bound.high && intensity_.covariates.empty())
    fail<std::logic_error>("the intensity exceeds its bound at ({}, {})", place.x, place.y);
  return stream.uniform() * cell.bound.high < value ? std::optional(place) : std::nullopt;
}

std::vector<Point> Thinning::draw_exactly(std::size_t count, RandomStream& stream,
                                          std::span<const double> factors) const {
  std::vector<double> masses;
  masses.reserve(cells_.size());
  for (const Cell& cell : cells_)
    masses.push_back((masses.empty() ? 0 : masses.back()) +
                     cell.bound.high * cell.part.size * (factors.empty() ? 1 : factors[cell.part.grid_cell]));
  std::vector<Point> points;
  for (std::size_t tried = 0; points.size() < count; ++tried) {
    if (tried > 100'000 * (points.size() + 1) || !std::isfinite(masses.back()))
      fail<Untestable>("the intensity is too uneven to place the points");
    const auto cell = std::upper_bound(masses.begin(), masses.end() - 1, stream.uniform() * masses.back());
    if (const auto place = propose(cells_[cell - masses.begin()], stream)) points.push_back(*place);
  }
  return points;
}

// Laid end to end, the cells' masses carry a Poisson process of rate 1, whose gaps are exponential.
std::vector<Point> Thinning::draw(RandomStream stream, std::span<const double> factors) const {
  if (intensity_.points) return draw_exactly(*intensity_.points, stream, factors);
  std::vector<Point> points;
  double gap = stream.exponential();
  for (const Cell& cell : cells_) {
    const double mass = cell.bound.high * cell.part.size * (factors.empty() ? 1 : factors[cell.part.grid_cell]);
    if (mass > kMostProposals || points.size() > kMostPoints) {
      fail<Untestable>("the pattern has more than {} points", kMostPoints);
    }
    for (; gap < mass; gap += stream.exponential()) {
      if (const auto place = propose(cell, stream)) points.push_back(*place);
    }
    gap -= mass;
  }
  return points;
}

}  // namespace marklab
