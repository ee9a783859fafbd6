// Random shifts test whether two types of point are independent, and let each type keep its own pattern. All points of
// the second type are moved by one random vector, and their cross K-function with the first type is estimated again.
//
// In a rectangle or a box, the points that leave on one side come back on the other (Lotwick and Silverman 1982). In a
// polygon only the part that overlaps its shifted copy counts. That part gives a noisier curve, so the curve is shrunk
// to the noise of the whole window (Mrkvička, Dvořák, González and Mateu 2021).

#include <atomic>
#include <numbers>
#include <numeric>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/engine/scan/pair_scan.hpp"
#include "core/points/distance_steps.hpp"
#include "inference/nulls/null_source.hpp"
#include "simulate/fitted/point_sampler.hpp"

namespace marklab {
namespace {

/// A polygon is shifted by up to this share of its box's shorter side. Shorter shifts would all give much the same
/// curve.
constexpr double kLongestShiftInSides = 0.5;

/// A shift is drawn again if it leaves less than this share of a polygon, which would be too little for a curve.
constexpr double kLeastOverlap = 0.25;

/// The window must overlap its copy by this share under every step of up to r_max.
constexpr double kLeastOverlapWithinReach = 0.25;

/// Even if only one shift in a hundred can be used, all of these tries fail less than once in a billion times.
constexpr std::size_t kMostShiftTries = 2500;

/// Gives a value from this share of the window the noise of one from the whole, whose variance is that share of its
/// own. Below the mean it is shrunk on a logarithmic scale, so that 0 stays 0. Otherwise an observed curve without
/// close pairs would lie below all shifted ones, and a rare type would be rejected a third of the time.
double shrunk(double value, double mean, double share) {
  return value < mean ? mean * std::pow(value / mean, std::sqrt(share)) : std::lerp(mean, value, std::sqrt(share));
}

/// The points of two types, of which the second can be shifted.
class ShiftedTypes {
 public:
  ShiftedTypes(const Space& space, const DistanceSteps& steps, const std::vector<Point>& first,
               std::vector<Point> second)
      : space_(space),
        steps_(steps),
        first_(first, space.kind().axes, steps.reach()),
        second_(std::move(second)),
        longest_shift_(kLongestShiftInSides * std::min(space.box().width(), space.box().height())),
        weigher_(space, Correction::kTranslation, steps.reach()),
        overlap_(space.fills_its_box() ? nullptr : space.overlap_share(longest_shift_ + steps.reach())) {
    if (overlap_) require_wide_window();
  }

  [[nodiscard]] std::vector<double> observed() const { return in_whole_space(second_); }

  [[nodiscard]] std::vector<double> shifted(RandomStream stream) const {
    if (!overlap_) return on_torus(uniform_in(space_.box(), stream) - space_.box().low());
    for (std::size_t tries = 0; tries < kMostShiftTries; ++tries) {
      const Point shift = longest_shift_ * Point{2 * stream.uniform() - 1, 2 * stream.uniform() - 1};
      if (length(shift) > longest_shift_ || overlap_(shift) < kLeastOverlap) continue;
      if (auto curve = in_overlap(shift)) return std::move(*curve);
    }
    fail<Untestable>(
        "the window is too ragged to be shifted, or the two types too far apart. Analyse a solid part of it");
  }

 private:
  /// Beyond the width of a narrow window, K falls short of pi r^2, and by more in an overlap than in the whole.
  void require_wide_window() const {
    constexpr int kDirections = 90;
    constexpr int kLengths = 100;
    for (int step = 1; step <= kLengths; ++step) {
      const double r = steps_.r(steps_.size() - 1) * step / kLengths;
      for (int k = 0; k < kDirections; ++k) {
        const double angle = std::numbers::pi * k / kDirections;
        if (overlap_(r * Point{std::cos(angle), std::sin(angle)}) >= kLeastOverlapWithinReach) continue;
        fail<Untestable>("the window is too narrow to test shifts at distances beyond about {}. Lower r_max",
                         rounded(r - steps_.r(steps_.size() - 1) / kLengths, 2));
      }
    }
  }

  /// Returns the cross K-function of the first type and these points. `weigh` gives the pairs their edge weights, and
  /// `pairs` is the number of pairs of the two types that the whole space would hold.
  template <class Weigh>
  [[nodiscard]] std::vector<double> cross_k(const std::vector<Point>& moved, double pairs, const Weigh& weigh) const {
    std::vector<double> sums(steps_.size() + 1);
    NearPoints near;
    for (const Point point : moved) {
      near.size = 0;
      first_.find(point, steps_.reach(), near);
      weigh(near);
      for (std::size_t k = 0; k < near.size; ++k) sums[steps_.first_within(near.distances[k])] += near.weights[k];
    }
    sums.pop_back();
    std::partial_sum(sums.begin(), sums.end(), sums.begin());
    for (double& sum : sums) sum *= space_.size() / pairs;
    return sums;
  }

  [[nodiscard]] std::vector<double> in_whole_space(const std::vector<Point>& moved) const {
    return cross_k(moved, static_cast<double>(first_.size() * moved.size()),
                   [&](NearPoints& near) { weigher_.measure(near); });
  }

  [[nodiscard]] std::vector<double> on_torus(Point shift) const {
    const Box& box = space_.box();
    std::vector<Point> moved = second_;
    for (Point& point : moved) {
      point = point + shift;
      point = point - Point{point.x > box.x1 ? box.width() : 0, point.y > box.y1 ? box.height() : 0,
                            point.z > box.z1 ? box.depth() : 0};
    }
    return in_whole_space(moved);
  }

  /// Returns nothing if the overlap lacks one of the types.
  [[nodiscard]] std::optional<std::vector<double>> in_overlap(Point shift) const {
    double firsts = 0;
    double seconds = 0;
    for (std::size_t k = 0; k < first_.size(); ++k) firsts += space_.contains(first_.point(k) - shift) ? 1 : 0;
    std::vector<Point> moved = second_;
    for (Point& point : moved) seconds += space_.contains(point = point + shift) ? 1 : 0;
    if (firsts == 0 || seconds == 0) return std::nullopt;

    // Two points could be seen only if both lay in the window before the shift, so their edge weight is that of the
    // step between them then. Each type's density is taken from the overlap, as the observed curve takes it from the
    // window.
    const double share = overlap_(shift);
    std::vector<double> curve = cross_k(moved, firsts * seconds / square(share), [&](NearPoints& near) {
      EdgeWeigher().measure(near);
      near.weights.resize(near.distances.size());
      for (std::size_t k = 0; k < near.size; ++k) near.weights[k] = capped_weight(overlap_(near.step(k) + shift));
    });
    // Independent types have the mean pi r^2.
    for (std::size_t k = 0; k < curve.size(); ++k)
      curve[k] = shrunk(curve[k], std::numbers::pi * square(steps_.r(k)), share);
    return curve;
  }

  const Space& space_;
  DistanceSteps steps_;
  PairScan first_;
  std::vector<Point> second_;
  double longest_shift_;
  EdgeWeigher weigher_;
  std::function<double(Point)> overlap_;  ///< This is empty if the space is shifted on a torus.
};

class Shifting : public NullSource {
 public:
  explicit Shifting(const NullContext& context) : context_(context) {}

  void add_curve(std::size_t mark, const Statistic& statistic) override {
    const PreparedPattern& pattern = context_.pattern;
    MarkValues values(pattern.marks(mark));
    make_test_function(values, statistic);  // This throws for a mark that lacks one of the types.
    std::array<std::vector<Point>, 2> types;
    for (std::size_t type = 0; type < types.size(); ++type) {
      const double wanted = category_value(values.marks(), statistic.categories[type]);
      for (std::size_t k = 0; k < pattern.size(); ++k) {
        if (values.marks().values[k] == wanted) types[type].push_back(pattern.points()[k]);
      }
    }
    curves_.emplace_back(pattern.space(), DistanceSteps(pattern.r()), types[0], std::move(types[1]));
  }

  void draw(std::span<const std::size_t> curves, std::size_t count, const NullCurveSink& sink,
            const Progress& progress) override {
    const std::vector<double>& r = context_.pattern.r();
    require_memory(static_cast<double>(sizeof(float) * r.size() * count), "Lower permutations or r_count");
    std::vector<std::size_t> defined(r.size());
    std::iota(defined.begin(), defined.end(), 0);
    std::atomic<std::size_t> done = 0;
    for (const std::size_t curve : curves) {
      CurveSet<float> set(r.size(), count + 1, {kTieMargin});
      parallel_for(set.curves(), [&](std::size_t k) {
        const auto values = k == 0 ? curves_[curve].observed() : curves_[curve].shifted(context_.stream.child(k));
        for (std::size_t row = 0; row < r.size(); ++row) set.row(row)[k] = static_cast<float>(values[row]);
        progress(static_cast<double>(++done) / static_cast<double>(curves.size() * set.curves()));
      });
      sink(curve, 0, set, {defined, r});
    }
  }

  void clear() override { curves_.clear(); }

 private:
  NullContext context_;
  std::vector<ShiftedTypes> curves_;
};

void require_cross_k(const Statistic& statistic) {
  if (statistic.type->name != "k-cross:A:B" || statistic.categories[0] == statistic.categories[1])
    fail("the null model shift moves one type against another. Name two different types, as in {}",
         spelt("statistic", "k-cross:oak:beech"));
}

}  // namespace

NullModel shift_null() {
  return {.name = "shift",
          .make_source = [](const NullContext& context) -> std::unique_ptr<NullSource> {
            return std::make_unique<Shifting>(context);
          },
          .require_statistic = require_cross_k,
          .is_stationary = true};
}

}  // namespace marklab
