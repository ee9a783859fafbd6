#include "simulate/thinning.hpp"

#include <algorithm>
#include <array>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/pattern.hpp"
#include "simulate/heap.hpp"

namespace marklab {
namespace {

/// These limit the splits that refine the bound, and those of a search for an extreme value. Some formulas never get a
/// close bound, and would otherwise be split for ever.
constexpr int kMostSplits = 50'000;
constexpr int kMostSplitsForExtreme = kMostSplits / 10;

/// These bound the time of one draw. The first limits the expected proposals. With a fixed number of points, the second
/// limits the proposals for each point that has been placed.
constexpr double kMostProposals = 1e8;
constexpr std::size_t kMostTriesPerPoint = 100'000;

/// The upper bound is raised by this share, because the interval arithmetic does not round outwards.
constexpr double kBoundMargin = 1e-9;

/// Refining stops when at most this share of the proposals can be wasted. A looser bound slows every draw, and a closer
/// one takes more regions.
constexpr double kMostWaste = 0.25;

/// An intensity with covariates may depend on a random field, and is then bounded afresh for each pattern. Wasted
/// proposals cost less than refining would, so either of these looser limits ends the refining.
constexpr double kMostWasteWithCovariates = 0.9;
constexpr std::size_t kEnoughRegionsWithCovariates = 2000;

/// Checking the waste goes through all regions, so it is done only after one split for every so many regions.
constexpr std::size_t kRegionsPerSplitBetweenChecks = 8;

/// A region is not split once its longest side is below this share of the space's. The first limit is reached at a pole
/// of the formula. The second ends the search for negative values where an intensity only touches 0.
constexpr double kSmallestRegion = 1e-11;
constexpr double kSmallestRegionForMinimum = 1e-7;

/// The search for an extreme value ends when no region can exceed the best value found by more than this factor.
constexpr double kExtremeTolerance = 1.001;

/// The intensity is integrated by the midpoint rule on a grid with this many cells along each side. A peak that is
/// narrower than a cell is integrated badly.
constexpr std::size_t kIntegralCellsInPlane = 200;
constexpr std::size_t kIntegralCellsInBox = 40;

/// Returns the variables with `read(covariate)` put in at each covariate's index.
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
  return {range.low, std::max(range.high, 0.0) * (1 + kBoundMargin)};
}

Thinning::Thinning(IntensityFormula intensity, SpacePtr space, const Grid& grid)
    : intensity_(std::move(intensity)), space_(std::move(space)) {
  for (const Part& part : space_->parts(grid)) regions_.push_back(bounded(part));
  refine();
  // The search for the minimum throws if it meets a negative value.
  if (!intensity_.is_log) static_cast<void>(extreme(-1));
  double proposals = 0;
  for (const Region& region : regions_) {
    proposals += region.bound.high * region.part.size;
    const Point centre = region.part.box.centre();
    expected_ +=
        region.part.inside * (holds(region.part, centre) ? intensity_(centre) : std::max(region.bound.low, 0.0));
  }
  if (intensity_.points && !(proposals > 0)) fail("the intensity is 0 everywhere, so no point can be placed");
  if (!intensity_.points && expected_ <= kMostExpectedPoints && proposals > kMostProposals) {
    fail("the intensity varies too wildly to be bounded closely. Simplify the formula, or cap it with min()");
  }
}

// The intensity is also evaluated at the part's centre, which throws for most faulty formulas.
Thinning::Region Thinning::bounded(const Part& part) const {
  if (holds(part, part.box.centre())) intensity_(part.box.centre());
  return {part, intensity_.bound(part)};
}

std::vector<Thinning::Region> Thinning::split(const Region& region) const {
  std::vector<Region> pieces;
  for (Part part : space_->split(region.part)) {
    part.grid_cell = region.part.grid_cell;
    pieces.push_back(bounded(part));
  }
  return pieces;
}

// The region that can waste the most proposals is split, again and again, until few can be wasted.
void Thinning::refine() {
  const auto waste = [](const Region& region) {
    return region.bound.high < kInfinity ? (region.bound.high - std::max(region.bound.low, 0.0)) * region.part.size
                                         : kInfinity;
  };
  const auto less_urgent = [&](const Region& a, const Region& b) {
    return std::pair(waste(a), -a.part.size) < std::pair(waste(b), -b.part.size);
  };
  const auto tight = [&] {
    double wasted = 0;
    double proposed = 0;
    for (const Region& region : regions_) {
      wasted += waste(region);
      proposed += region.bound.high * region.part.size;
    }
    const bool meets_looser_limit = !intensity_.covariates.empty() && (wasted <= kMostWasteWithCovariates * proposed ||
                                                                       regions_.size() > kEnoughRegionsWithCovariates);
    return wasted < kInfinity && (meets_looser_limit || wasted <= kMostWaste * proposed);
  };
  heap::make(regions_, less_urgent);
  for (int splits = 0, next_check = 0; splits < kMostSplits && !regions_.empty(); ++splits) {
    if (splits == next_check && tight()) return;
    if (splits == next_check) next_check += static_cast<int>(regions_.size() / kRegionsPerSplitBetweenChecks + 1);
    if (regions_.front().part.box.longer_side() < kSmallestRegion * space_->box().longer_side()) break;
    for (const Region& part : split(heap::pop(regions_, less_urgent))) heap::push(regions_, part, less_urgent);
  }
  if (regions_.empty() || regions_.front().bound.high < kInfinity) return;
  const Point place = regions_.front().part.box.centre();
  fail("the intensity is infinite, or has no bound, near x = {:.6f}, y = {:.6f}. Keep divisors away from 0", place.x,
       place.y);
}

// This is a branch-and-bound search. With sign 1 it returns an upper bound on the maximum. With sign -1 it looks for
// negative values, and the intensity throws if one is found.
double Thinning::extreme(double sign) const {
  const auto potential = [&](const Region& region) { return sign > 0 ? region.bound.high : -region.bound.low; };
  const auto has_less_potential = [&](const Region& a, const Region& b) { return potential(a) < potential(b); };
  std::vector<Region> open = regions_;
  heap::make(open, has_less_potential);
  double found = 0;
  for (int splits = 0;
       splits < kMostSplitsForExtreme && !open.empty() && potential(open.front()) > kExtremeTolerance * found;
       ++splits) {
    const Region region = heap::pop(open, has_less_potential);
    if (holds(region.part, region.part.box.centre()))
      found = std::max(found, sign * intensity_(region.part.box.centre()));
    if (sign < 0 && region.part.box.longer_side() < kSmallestRegionForMinimum * space_->box().longer_side()) continue;
    for (const Region& part : split(region)) heap::push(open, part, has_less_potential);
  }
  return open.empty() ? found : std::max(found, potential(open.front()));
}

double Thinning::density(Point place, double factor) const {
  if (!intensity_.points) return factor * intensity_(place);
  std::call_once(integrated_, [&] {
    const bool has_depth = space_->box().depth() > 0;
    const std::size_t cells = has_depth ? kIntegralCellsInBox : kIntegralCellsInPlane;
    const Grid grid{.box = space_->box(), .columns = cells, .rows = cells, .layers = has_depth ? cells : 1};
    for (const Part& part : space_->parts(grid)) {
      integral_ += part.inside * (holds(part, part.box.centre()) ? intensity_(part.box.centre())
                                                                 : std::max(intensity_.bound(part).low, 0.0));
    }
  });
  return static_cast<double>(*intensity_.points) * intensity_(place) / integral_;
}

std::optional<Point> Thinning::propose(const Region& region, RandomStream& stream) const {
  const Point place = space_->uniform_point(region.part, stream);
  if (!holds(region.part, place)) return std::nullopt;
  const double value = intensity_(place);
  // The bound is not checked if there are covariates, because rounding can put a place into the next cell of a field.
  if (value > region.bound.high && intensity_.covariates.empty())
    fail<std::logic_error>("the intensity exceeds its bound at ({}, {})", place.x, place.y);
  return stream.uniform() * region.bound.high < value ? std::optional(place) : std::nullopt;
}

std::vector<Point> Thinning::draw_exactly(std::size_t count, RandomStream& stream,
                                          std::span<const double> factors) const {
  std::vector<double> masses;
  masses.reserve(regions_.size());
  for (const Region& region : regions_)
    masses.push_back((masses.empty() ? 0 : masses.back()) +
                     region.bound.high * region.part.size * (factors.empty() ? 1 : factors[region.part.grid_cell]));
  std::vector<Point> points;
  for (std::size_t tried = 0; points.size() < count; ++tried) {
    if (tried > kMostTriesPerPoint * (points.size() + 1) || !std::isfinite(masses.back()))
      fail<Untestable>("the intensity is too uneven to place the points");
    const auto region = std::upper_bound(masses.begin(), masses.end() - 1, stream.uniform() * masses.back());
    if (const auto place = propose(regions_[region - masses.begin()], stream)) points.push_back(*place);
  }
  return points;
}

// Laid end to end, the regions' expected numbers of proposals carry a Poisson process of rate 1, whose gaps are
// exponential. A region without a proposal therefore needs no random number.
std::vector<Point> Thinning::draw(RandomStream stream, std::span<const double> factors) const {
  if (intensity_.points) return draw_exactly(*intensity_.points, stream, factors);
  std::vector<Point> points;
  double gap = stream.exponential();
  for (const Region& region : regions_) {
    const double mass = region.bound.high * region.part.size * (factors.empty() ? 1 : factors[region.part.grid_cell]);
    if (mass > kMostProposals || points.size() > kMostPoints) {
      fail<Untestable>("the pattern has more than {} points", kMostPoints);
    }
    for (; gap < mass; gap += stream.exponential()) {
      if (const auto place = propose(region, stream)) points.push_back(*place);
    }
    gap -= mass;
  }
  return points;
}

}  // namespace marklab
