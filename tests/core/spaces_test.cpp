#include "core/space/box/cuboid.hpp"
#include "core/space/network/network.hpp"
#include "present/curve_list.hpp"
#include "simulate/processes.hpp"
#include "tests/core/direct_sum.hpp"

namespace marklab {
namespace {

/// Streets with loops, a dead end, a bridge, and an island.
std::vector<Segment> town() {
  std::vector<Segment> segments{{{3, 2}, {4.5, 2.7}}, {{0, 0}, {2, 1}}, {{0, 3}, {2, 3.5}}};
  for (int k = 0; k < 12; ++k) {
    const Point corner{k % 4 * 1.0, std::floor(k / 4.0)};
    if (corner.x < 3) segments.push_back({corner, corner + Point{1, 0}});
    if (corner.y < 2 && k != 5) segments.push_back({corner, corner + Point{0, 1}});
  }
  return segments;
}

SpacePtr slab() { return space_of(Cuboid({0, 3, 1, 3, -1, 0.5})); }
SpacePtr streets() { return space_of(Network(town())); }

Process poisson_in(const SpacePtr& space, const std::string& intensity) {
  return poisson_process(space, Formula(intensity, {axis_names(space->kind().axes)}));
}

Pattern drawn(const SpacePtr& space, const Process& process, std::uint64_t seed) {
  RandomStream stream(seed);
  Pattern pattern{space, process.draw(stream.child("points")).points, {{"mark"}}};
  for (std::size_t k = 0; k < pattern.points.size(); ++k) pattern.marks[0].values.push_back(1 + stream.exponential());
  return pattern;
}

Pattern drawn(const SpacePtr& space, const std::string& intensity, std::uint64_t seed) {
  return drawn(space, poisson_in(space, intensity), seed);
}

/// The variogram from every ordered pair's distance and weight.
template <class Distance, class Weight>
std::vector<double> plain_variogram(const Pattern& pattern, const Result& analysis, const Distance& distance,
                                    const Weight& weight) {
  const auto& marks = pattern.marks[0].values;
  const auto& lambda = analysis.intensity.values;
  std::vector<double> top(analysis.r.size());
  std::vector<double> bottom(analysis.r.size());
  for (std::size_t i = 0; i < marks.size(); ++i) {
    for (std::size_t j = 0; j < marks.size(); ++j) {
      const double d = distance(pattern.points[i], pattern.points[j]);
      for (std::size_t k = 0; k < top.size() && i != j && d <= analysis.r.back(); ++k) {
        const double w =
            direct::kernel(Smoothing::kGaussian, d - analysis.r[k], analysis.main_estimate().smoothing_bandwidth) *
            weight(pattern.points[i], pattern.points[j]) / (lambda[i] * lambda[j]);
        top[k] += w * square(marks[i] - marks[j]) / 2;
        bottom[k] += w;
      }
    }
  }
  for (std::size_t k = 0; k < top.size(); ++k) top[k] /= bottom[k] * variance(marks);
  return top;
}

Result variogram_of(const Pattern& pattern, Choices choices = {}) {
  choices.insert({{"statistic", "variogram"}, {"r_count", "9"}});
  AnalysisOptions options = options_with(choices);
  options.permutations = 0;
  return analyse(pattern, options, 1);
}

TEST_CASE("a straight line as a network gives the curves of one dimension", "[spaces]") {
  const Point direction = GENERATE(Point{1, 0}, Point{0, -1}, Point{0.6, 0.8});
  const bool ang = GENERATE(false, true);
  // The larger count takes several tiles.
  const Pattern pattern =
      drawn(space_of(Network({{{}, 4 * direction}, {10 * direction, 4 * direction}})), GENERATE("10", "170"), 1);
  const Result analysis = variogram_of(pattern, {{"correction", ang ? "ang" : "none"}});
  const auto distance = [](Point a, Point b) { return length(b - a); };
  const auto weight = [&](Point a, Point b) {
    return ang && distance(a, b) < std::min(length(a), 10 - length(a)) ? 0.5 : 1;
  };
  CHECK(analysis.r.back() == Approx(2.5));
  CHECK(relative_error(analysis.tests[0].envelope.observed, plain_variogram(pattern, analysis, distance, weight)) <
        1e-5);

  const double h = analysis.intensity.bandwidth.value;
  std::vector<double> along(pattern.points.size());
  std::transform(pattern.points.begin(), pattern.points.end(), along.begin(), length);
  CHECK(h == Approx(std::sqrt(variance(along)) * std::pow(along.size(), -0.2)));
  double intensity = 0;
  for (const double s : along) {
    intensity += direct::kernel(Smoothing::kGaussian, s - along[0], h) * 2 /
                 (std::erf(s / h / std::sqrt(2)) + std::erf((10 - s) / h / std::sqrt(2)));
  }
  CHECK(analysis.intensity.values[0] == Approx(intensity).epsilon(1e-6));
}

TEST_CASE("a network that is moved, turned, reordered or split gives the same curves", "[spaces]") {
  const Choices choices{{"correction", GENERATE("none", "ang")}, {"intensity_bandwidth", "0.7"}};
  const Pattern pattern = drawn(streets(), "3 + x", GENERATE(1, 2));
  const auto moved = [](Point p) { return Point{5e5 + 0.8 * p.x - 0.6 * p.y, 4e6 + 0.6 * p.x + 0.8 * p.y}; };
  std::vector<Segment> segments;
  for (const auto& [from, to] : town()) {
    const Point cut = from + 0.3 * (to - from);
    segments.insert(segments.begin(), {{moved(to), moved(cut)}, {moved(from), moved(cut)}, {moved(cut), moved(from)}});
  }
  Pattern other{space_of(Network(segments)), pattern.points, pattern.marks};
  for (Point& point : other.points) point = moved(point);
  CHECK(other.space->size() == Approx(pattern.space->size()));
  const Result expected = variogram_of(pattern, choices);
  const Result found = variogram_of(other, choices);
  CHECK(found.pairs == expected.pairs);
  for (const std::size_t k : {0, 1})
    CHECK(relative_error(found.tests[k].envelope.observed, expected.tests[k].envelope.observed) < 1e-5);
}

TEST_CASE("lines that cross are a bridge unless they are joined, and islands form no pairs", "[spaces]") {
  const std::vector<Segment> segments{{{0, 0}, {2, 2}}, {{0, 2}, {2, 0}}, {{1.5, 1.5}, {1.5, 3}}};
  const PointTree points(std::vector<Point>{{0, 0}, {0, 2}, {1.5, 3}});
  CHECK(Network(segments).close_pairs(points, 99)->tile(0)->empty());
  const Network joined(segments, {}, true);
  CHECK(joined.close_pairs(points, 99)->tile(0)->size() == 3);
  CHECK(points.to_input_order(joined.neighbour_distances(points))[0] == Approx(2 * std::sqrt(2)));
  CHECK(points.to_input_order(joined.neighbour_distances(points))[2] == Approx(1.5 * std::sqrt(2) + 1.5));
}

TEST_CASE("Ang's count takes a vertex, and the far side of a loop, as one place", "[spaces]") {
  const Network loop({{{0, 0}, {1, 0}}, {{1, 0}, {1, 1}}, {{1, 1}, {0, 1}}, {{0, 1}, {0, 0}}});
  const PointTree points(GENERATE(std::vector<Point>{{0, 0}, {1, 1}}, std::vector<Point>{{0.25, 0}, {0.75, 1}}));
  const auto search = loop.close_pairs(points, 3);
  const EdgeWeightedTile weighed = search->weigher(Correction::kAng, 2)(0);
  REQUIRE(weighed.edges.size() == 2);
  for (const EdgeWeight& edge : weighed.edges) CHECK(edge.forward == 1);
}

TEST_CASE("a large network's kernel masses are those of the closed form", "[spaces]") {
  const auto network = streets();
  const auto many = drawn(network, "5000", 1).points;
  const PointTree all(many);
  const PointTree few{std::span(many).first(50)};
  auto masses = all.to_input_order(network->kernel_masses(all, 0.2));
  masses.resize(50);
  CHECK(relative_error(masses, few.to_input_order(network->kernel_masses(few, 0.2))) < 1e-6);
}

TEST_CASE("curves and the intensity in a box are the direct sums", "[spaces]") {
  // The larger count sums the kernels on a grid.
  const bool large = GENERATE(false, true);
  const Pattern pattern = drawn(slab(), large ? "1100" : "20 + 10 * z", 1);
  const Result analysis =
      variogram_of(pattern, large ? Choices{{"intensity_bandwidth", "0.3"}, {"r_max", "0.05"}} : Choices{});
  const double h = analysis.intensity.bandwidth.value;
  const Box& box = pattern.space->box();
  double intensity = 0;
  for (const Point point : pattern.points) {
    double term = 1;
    for (const std::size_t axis : {0, 1, 2}) {
      const double before = (point - box.low())[axis] / h / std::sqrt(2);
      term *= direct::kernel(Smoothing::kGaussian, (point - pattern.points[0])[axis], h) * 2 /
              (std::erf(before) + std::erf(box.sides()[axis] / h / std::sqrt(2) - before));
    }
    intensity += term;
  }
  CHECK(analysis.intensity.values[0] == Approx(intensity).epsilon(1e-6));
  if (large) return;
  const auto weight = [](Point a, Point b) {
    return 9 / ((3 - std::abs(a.x - b.x)) * (2 - std::abs(a.y - b.y)) * (1.5 - std::abs(a.z - b.z)));
  };
  auto expected = plain_variogram(
      pattern, analysis, [](Point a, Point b) { return length(b - a); }, weight);
  CHECK(relative_error(analysis.tests[0].envelope.observed, expected) < 1e-5);
}

/// Each draw's count of points, and its K at `r` under the known intensity.
std::pair<std::vector<double>, std::vector<double>> counts_and_k(const SpacePtr& space, const Process& process,
                                                                 const std::string& r) {
  const AnalysisOptions options =
      options_with({{"intensity", "known"}, {"weighting", "inhomogeneous"}, {"r_max", r}, {"r_count", "3"}});
  std::vector<double> counts;
  std::vector<double> ks;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Pattern pattern{space, process.draw(RandomStream(seed)).points};
    for (const Point point : pattern.points) pattern.intensity.push_back(process.intensity(point));
    counts.push_back(static_cast<double>(pattern.points.size()));
    ks.push_back(all_curves(pattern, options).back().values.back());
  }
  return {counts, ks};
}

TEST_CASE("processes on a network have their counts, and Poisson points have K(r) = r", "[spaces]") {
  const auto network = streets();
  double total = 0;
  for (const auto& [from, to] : town()) total += length(to - from) * (3 + (from.x + to.x) / 2);
  const auto [counts, ks] = counts_and_k(network, poisson_in(network, "3 + x"), "0.8");
  CHECK(z_score(counts, total) < kFarthestZ);
  CHECK(z_score(ks, 0.8) < kFarthestZ);
  const auto cox = counts_and_k(
      network,
      cox_process(network, Formula("log(3 + x) - 0.25", {{"x", "y"}}), {CovarianceModel::kExponential, 0.5, 0.5}, 0),
      "0.8");
  CHECK(z_score(cox.first, total) < kFarthestZ);
  CHECK(mean(cox.second) > 0.9);
}

TEST_CASE("processes in a box have their counts and their K", "[spaces]") {
  const auto box = slab();
  const Formula slope("20 + 8 * z", {{"x", "y", "z"}});
  const double ball = 4 * std::numbers::pi / 3 * std::pow(0.4, 3);
  // Two children of one parent are a Gaussian of variance 2 s^2 apart.
  const double t = 0.4 / (0.1 * std::sqrt(2));
  const double siblings = std::erf(t / std::sqrt(2)) - std::sqrt(2 / std::numbers::pi) * t * std::exp(-t * t / 2);
  double cox = 0;
  for (int k = 0; k < 400; ++k)
    cox += 0.001 * box->shell(0.001 * k + 0.0005) * std::exp(0.5 * std::exp(-square((0.001 * k + 0.0005) / 0.5)));
  const Formula log_slope("log(20 + 8 * z) - 0.25", {{"x", "y", "z"}});
  for (const auto& [process, k] : {std::pair{poisson_process(box, slope), ball},
                                   {thomas_process(box, slope, 5, 0.1), ball + siblings / 5},
                                   {cox_process(box, log_slope, {CovarianceModel::kGaussian, 0.5, 0.5}, 0), cox}}) {
    const auto found = counts_and_k(box, process, "0.4");
    CHECK(z_score(found.first, 9 * 18) < kFarthestZ);
    CHECK(z_score(found.second, k) < kFarthestZ);
  }
}

TEST_CASE("the test keeps its level on a network and in a box", "[spaces]") {
  const bool in_box = GENERATE(false, true);
  const bool trend = GENERATE(false, true);
  const auto space = in_box ? slab() : streets();
  const Process process = poisson_in(space, in_box ? "15 + 5 * x" : "4 + 2 * x");
  const AnalysisOptions options = options_with({{"statistic", "variogram"},
                                                {"weighting", "inhomogeneous"},
                                                {"permutations", "39"},
                                                {"r_count", "17"},
                                                {"null_model", trend ? "trend" : "labelling"}});
  constexpr double kPatterns = 400;
  double rejected = 0;
  for (std::uint64_t seed = 0; seed < kPatterns; ++seed) {
    Pattern pattern = drawn(space, process, seed);
    for (std::size_t k = 0; trend && k < pattern.points.size(); ++k)
      pattern.marks[0].values[k] += pattern.points[k].x + 2 * pattern.points[k].z;
    rejected += analyse(pattern, options, seed).tests[0].envelope.rejected ? 1 : 0;
  }
  CHECK(std::abs(rejected / kPatterns - 0.05) < kFarthestZ * std::sqrt(0.05 * 0.95 / kPatterns));
}

}  // namespace
}  // namespace marklab
