#include <numbers>

#include "core/geometry/point_tree.hpp"
#include "simulate/processes.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

using std::numbers::pi;
using Points = std::vector<Point>;

Formula in_the_plane(const std::string& text) { return {text, {{"x", "y"}}}; }
SpacePtr plot() { return space_of(Window(Box{0, 2, 0, 1})); }

std::vector<double> over_draws(const Process& process, std::size_t draws,
                               const std::function<double(const Points&)>& measure) {
  std::vector<double> values(draws);
  for (std::size_t k = 0; k < draws; ++k) values[k] = measure(process.draw(RandomStream(5).child(k)).points);
  return values;
}

std::vector<double> counts_in(const Process& process, const Box& box) {
  return over_draws(process, 600, [&](const Points& points) {
    return std::count_if(points.begin(), points.end(), [&](Point p) { return box.contains(p); });
  });
}

/// Holds the unbiased estimate of the pair correlation on a band of distances against its true mean there.
void check_pair_correlation(const Process& process, double from, double to,
                            const std::function<double(double)>& truth) {
  double expected = 0;
  for (int k = 0; k < 100; ++k) {
    const double r = from + (k + 0.5) * (to - from) / 100;
    expected += truth(r) * 2 * pi * r * (to - from) / 100;
  }
  const auto estimates = over_draws(process, 500, [&](const Points& points) {
    double sum = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        const Point gap = points[i] - points[j];
        if (length(gap) <= from || length(gap) > to) continue;
        sum += 2 / (process.intensity(points[i]) * process.intensity(points[j]) * (2 - std::abs(gap.x)) *
                    (1 - std::abs(gap.y)));
      }
    }
    return sum;
  });
  CAPTURE(from, to);
  CHECK(z_score(estimates, expected) < kFarthestZ);
  if (truth(from) > 1.3) CHECK(z_score(estimates, pi * (square(to) - square(from))) > kFarthestZ);
}

TEST_CASE("counts follow the intensity's integral", "[processes]") {
  const Formula slope = in_the_plane("20 + 30 * x * y");
  const std::vector processes{
      poisson_process(plot(), slope), thomas_process(plot(), slope, 15, 0.05), hard_core_process(plot(), slope, 0.05),
      matern_cluster_process(plot(), slope, 15, 0.1),
      cox_process(plot(), in_the_plane("log(20 + 30 * x * y) - 0.25"), {CovarianceModel::kExponential, 0.5, 0.2}, 32)};
  for (const Process& process : processes) {
    CHECK(process.expected_points == Approx(70).epsilon(1e-3));
    CHECK(process.intensity({1, 0.5}) == Approx(35));
    CHECK(z_score(counts_in(process, {0, 2, 0, 1}), 70) < kFarthestZ);
    CHECK(z_score(counts_in(process, {1.5, 2, 0.5, 1}), 5 + 30 * 0.875 * 0.375) < kFarthestZ);
  }
}

TEST_CASE("Poisson counts have a variance equal to their mean, in a polygon too", "[processes]") {
  const Window triangle(std::vector<Polygon>{{{{0, 0}, {2, 0}, {0, 1}}}});
  auto counts = counts_in(poisson_process(space_of(triangle), in_the_plane("60 * x")), triangle.box());
  CHECK(z_score(counts, 40) < kFarthestZ);
  for (double& count : counts) count = square(count - 40);
  CHECK(z_score(counts, 40) < kFarthestZ);
}

TEST_CASE("a peak that no grid would see gets its points", "[processes]") {
  const Process process =
      poisson_process(plot(), in_the_plane("5 + 1e11 * exp(-((x - 0.7123)^2 + (y - 0.3456)^2) / 1e-10)"));
  CHECK(z_score(counts_in(process, plot()->box()), 10 + 10 * pi) < kFarthestZ);
}

TEST_CASE("impossible models are refused", "[processes]") {
  const auto poisson = [](const char* text) { return [text] { return poisson_process(plot(), in_the_plane(text)); }; };
  CHECK(refuses(poisson("100 * x - 0.001"), "negative"));
  CHECK(refuses(poisson("1 / abs(x - 0.3)"), "infinite"));
  CHECK(refuses(poisson("sqrt(x - 1)"), "not a number"));
  CHECK(refuses(poisson("1e9"), "the limit is 2000000"));
  CHECK(refuses([] { return hard_core_process(plot(), in_the_plane("200"), 0.1); }, "allows an intensity below"));
  CHECK(refuses(
      [] {
        return GaussianField(plot()->box(), {CovarianceModel::kExponential, 1, 500}, 64);
      },
      "negative eigenvalues"));
}

TEST_CASE("a field has its variance, and its covariance along both axes of an oblong window", "[processes]") {
  // The last scale is so long that the embedding has to grow.
  const Covariance covariance =
      GENERATE(Covariance{CovarianceModel::kExponential, 1.5, 0.25}, Covariance{CovarianceModel::kMatern, 2, 0.3, 1.5},
               Covariance{CovarianceModel::kGaussian, 0.7, 0.2}, Covariance{CovarianceModel::kGaussian, 1, 1});
  const GaussianField field({0, 2, 0, 0.7}, covariance, 25);
  const Grid& grid = field.grid();
  std::array<std::vector<double>, 3> products;
  for (std::uint64_t k = 0; k < 3000; ++k) {
    const auto values = field.draw(RandomStream(6).child(k));
    products[0].push_back(square(values[0]));
    products[1].push_back(square(values[0] - values[2]) / 2);
    products[2].push_back(square(values[0] - values[2 * grid.columns]) / 2);
  }
  CHECK(z_score(products[0], covariance.variance) < kFarthestZ);
  CHECK(z_score(products[1], covariance.variance - covariance(2 * grid.cell_width())) < kFarthestZ);
  CHECK(z_score(products[2], covariance.variance - covariance(2 * grid.cell_height())) < kFarthestZ);
}

TEST_CASE("the covariance models have their closed forms", "[processes]") {
  CHECK(Covariance{CovarianceModel::kExponential, 2, 4}(2) == Approx(2 * std::exp(-0.5)));
  CHECK(Covariance{CovarianceModel::kGaussian, 2, 4}(2) == Approx(2 * std::exp(-0.25)));
  CHECK(Covariance{CovarianceModel::kMatern, 2, 4, 0.5}(2) == Approx(2 * std::exp(-0.5)));
  CHECK(Covariance{CovarianceModel::kMatern, 2, 4, 1.5}(4) == Approx(2 * (1 + std::sqrt(3)) * std::exp(-std::sqrt(3))));
}

TEST_CASE("a Cox process has the pair correlation exp(C(r))", "[processes]") {
  const Covariance covariance{GENERATE(CovarianceModel::kExponential, CovarianceModel::kGaussian), 0.8, 0.2};
  const Process process = cox_process(plot(), in_the_plane("3 + 0.5 * x"), covariance, 0);
  for (const double from : {0.04, 0.15})
    check_pair_correlation(process, from, from + 0.08, [&](double r) { return std::exp(covariance(r)); });
}

TEST_CASE("Thomas clusters have their pair correlation, and a hard core is kept", "[processes]") {
  const Formula slope = in_the_plane("30 + 20 * x");
  check_pair_correlation(thomas_process(plot(), slope, 15, 0.05), 0, 0.1,
                         [](double r) { return 1 + std::exp(-r * r / 0.01) / (0.01 * pi * 15); });
  const auto gaps = over_draws(hard_core_process(plot(), slope, 0.06), 200, [](const Points& points) {
    return quantile(PointTree(points).neighbour_distances(), 0);
  });
  CHECK(quantile(gaps, 0) >= 0.06);
  CHECK(quantile(gaps, 0) < 0.0605);
}

TEST_CASE("Matérn clusters have their pair correlation, which is the overlap of two discs", "[processes]") {
  const Process process = matern_cluster_process(plot(), in_the_plane("30 + 20 * x"), 15, 0.1);
  const auto truth = [](double r) {
    const double t = std::min(r / 0.2, 1.0);
    return 1 + 2 * (std::acos(t) - t * std::sqrt(1 - t * t)) / (15 * square(0.1 * pi));
  };
  for (const double from : {0.0, 0.08, 0.2}) check_pair_correlation(process, from, from + 0.08, truth);
}

}  // namespace
}  // namespace marklab
