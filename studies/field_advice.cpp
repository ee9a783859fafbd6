#include "studies/field_advice.hpp"

#include <chrono>

#include "core/base/error.hpp"
#include "simulate/fitted/point_sampler.hpp"
#include "simulate/point_field.hpp"

namespace marklab {
namespace {

/// Switching changes a study's numbers, so it is suggested only if it would save this share of the time.
constexpr double kLeastShareSaved = 0.3;

/// With more points than this, a grid is nearly always quicker, and even the trial would be slow.
constexpr std::size_t kMostPointsToTry = 2000;

/// Returns the shorter time of two tries, since the first also fills the caches.
template <class Work>
double least_seconds(const Work& work) {
  double least = kInfinity;
  for (int round = 0; round < 2; ++round) {
    const auto start = std::chrono::steady_clock::now();
    static_cast<void>(work());
    least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

}  // namespace

std::vector<std::string> advice_on_fields(const Study& study, std::size_t cell, double seconds) {
  const CellSetup& setup = study.cells[cell];
  const auto fields = setup.model.fields_read_only_at_points();
  double patterns = setup.groups.empty() ? 1 : 0;
  for (const auto& [group, model] : setup.groups) patterns += static_cast<double>(group.subjects * group.patterns);
  // Only the number of points and their extent matter to the time. A process that cannot tell its number is left alone.
  const double expected = setup.model.process().expected_points;
  if (fields.empty() || !(expected <= kMostPointsToTry)) return {};
  RandomStream stream(0);
  std::vector<Point> points(static_cast<std::size_t>(expected));
  for (Point& point : points) point = uniform_in(setup.model.space()->box(), stream);

  std::vector<std::string> sentences;
  for (const auto& entry : fields) {
    const GaussianField& field = *entry.second;
    const double on_grid = least_seconds([&] { return field.draw(stream); });
    if (on_grid * patterns < kLeastShareSaved * seconds) continue;
    const double at_points = least_seconds([&] { return draw_field_at(points, field.covariance(), stream); });
    if ((on_grid - at_points) * patterns < kLeastShareSaved * seconds) continue;
    sentences.push_back(
        fmt::format("In {}, much of the time goes to drawing the field {} on a grid, though it is needed only at the "
                    "points. With grid: points among its keys, the field would be drawn exactly at the points, which "
                    "is faster. The study would then have other random numbers.",
                    quote(study.design.cells[cell].scenario), quote(entry.first)));
  }
  return sentences;
}

}  // namespace marklab
