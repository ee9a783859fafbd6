#include "core/space/plane/set_covariance.hpp"

#include <array>
#include <numeric>

#include "core/base/parallel.hpp"
#include "core/space/close_pairs.hpp"

namespace marklab {
namespace {

/// Each row of the table divides the reach into this many steps, between which shares are interpolated linearly.
constexpr std::size_t kSteps = 512;

/// Each direction is sampled by one scan line for so many vertices, within these limits. More lines follow a detailed
/// outline better, and take more time.
constexpr std::size_t kVerticesPerLine = 6;
constexpr std::size_t kLeastLines = 1024;
constexpr std::size_t kMostLines = 4096;

/// The number of directions starts small and doubles until the table is accurate. The limit bounds the time and memory.
constexpr std::size_t kFirstDirections = 64;
constexpr std::size_t kMostDirections = 8192;

/// The doubling stops when interpolation had at most this relative error before the last doubling, which cuts the error
/// to about a quarter.
constexpr double kTolerance = 1e-3;

/// From this many directions on, a looser tolerance applies. In a ragged outline the error falls ever more slowly,
/// because the scan lines give each direction an error of its own.
constexpr std::size_t kManyDirections = 512;
constexpr double kRaggedTolerance = 5e-3;

/// Returns the unit vector for a position from 0 to 2 along the half diamond |x| + y = 1. Directions are numbered in
/// this way so that a look-up needs no arc tangent.
Point direction_at(double position) {
  const Point corner{1 - position, 1 - std::abs(1 - position)};
  return 1 / length(corner) * corner;
}

/// A horizontal scan line at y = `height`, which stands for a strip of this width.
struct Line {
  double height;
  double width;
};

/// Returns about `wanted` horizontal lines, from the bottom up, that sample the rings by the midpoint rule. No line's
/// strip spans the end of a ring or of a long edge, where the chords change abruptly.
std::vector<Line> scan_lines(const std::vector<Ring>& rings, double wanted, double long_edge) {
  // Each cut is a height, with the change there in the number of rings that a line meets.
  std::vector<std::pair<double, int>> cuts;
  for (const Ring& ring : rings) {
    const auto [lowest, highest] =
        std::minmax_element(ring.begin(), ring.end(), [](Point a, Point b) { return a.y < b.y; });
    cuts.insert(cuts.end(), {{lowest->y, 1}, {highest->y, -1}});
    for_each_edge(ring, [&](Point a, Point b) {
      if (squared_length(b - a) > square(long_edge)) cuts.insert(cuts.end(), {{a.y, 0}, {b.y, 0}});
    });
  }
  std::sort(cuts.begin(), cuts.end());
  std::vector<std::pair<double, double>> slabs;
  double covered = 0;
  int open = 0;
  for (std::size_t k = 0; k + 1 < cuts.size(); ++k) {
    open += cuts[k].second;
    if (open <= 0 || cuts[k + 1].first == cuts[k].first) continue;
    slabs.emplace_back(cuts[k].first, cuts[k + 1].first - cuts[k].first);
    covered += slabs.back().second;
  }
  std::vector<Line> lines;
  for (const auto& [bottom, height] : slabs) {
    const int count = static_cast<int>(std::ceil(height / covered * wanted));
    for (int k = 0; k < count; ++k) lines.push_back({bottom + (k + 0.5) * height / count, height / count});
  }
  return lines;
}

/// The x coordinates at which each scan line meets the boundary, from left to right.
class Crossings {
 public:
  Crossings(const std::vector<Ring>& rings, const std::vector<Line>& lines) : starts_(lines.size() + 1) {
    std::vector<std::pair<std::uint32_t, double>> found;
    for (const Ring& ring : rings) {
      std::size_t next =
          std::partition_point(lines.begin(), lines.end(), [&](const Line& line) { return line.height < ring[0].y; }) -
          lines.begin();
      for_each_edge(ring, [&](Point a, Point b) {
        const double slope = (b.x - a.x) / (b.y - a.y);
        const auto add = [&](std::size_t k) { found.emplace_back(k, a.x + (lines[k].height - a.y) * slope); };
        while (next < lines.size() && lines[next].height < b.y) add(next++);
        while (next > 0 && lines[next - 1].height >= b.y) add(--next);
      });
    }
    for (const auto& crossing : found) ++starts_[crossing.first];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    places_.resize(found.size());
    for (const auto& [line, x] : found) places_[--starts_[line]] = x;
    for (std::size_t k = 0; k < lines.size(); ++k)
      std::sort(places_.data() + starts_[k], places_.data() + starts_[k + 1]);
  }

  [[nodiscard]] std::span<const double> on(std::size_t line) const {
    return {places_.data() + starts_[line], places_.data() + starts_[line + 1]};
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<double> places_;
};

/// Returns one row of the table: the shares for shifts along one direction, `step` apart. On each scan line, the
/// overlap of the chords with their shifted copies is piecewise linear in the shift. It bends wherever the shift equals
/// the gap between two crossings. The bends are therefore binned, and then integrated twice.
std::vector<float> shares_along(const Window& window, Point direction, double step, double long_edge) {
  std::vector<Ring> rings = window.outline().rings();
  const Point centre = window.box().centre();
  std::size_t vertices = 0;
  for (Ring& ring : rings) {
    for (Point& p : ring) p = {dot(p - centre, direction), cross(direction, p - centre)};
    vertices += ring.size();
  }
  const auto lines = scan_lines(
      rings, static_cast<double>(std::clamp(vertices / kVerticesPerLine, kLeastLines, kMostLines)), long_edge);
  const Crossings crossings(rings, lines);

  const double per_step = 1 / step;
  // Each bin holds the sum of its bends, and the sum of each bend times its position.
  std::array<std::array<double, 2>, kSteps + 2> bins{};
  double area = 0;
  double slope = 0;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    const auto xs = crossings.on(line);
    for (std::size_t i = 0; i < xs.size(); ++i) {
      area += (i % 2 == 0 ? -xs[i] : xs[i]) * lines[line].width;
      slope -= lines[line].width / 2;
      double bend = lines[line].width;
      for (std::size_t j = i + 1; j < xs.size() && xs[j] - xs[i] < step * kSteps; ++j, bend = -bend) {
        const double position = (xs[j] - xs[i]) * per_step;
        auto& bin = bins[static_cast<int>(position)];
        bin = {bin[0] + bend, bin[1] + bend * position};
      }
    }
  }
  std::vector<float> shares(kSteps + 2);
  double overlap = area;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    shares[k] = static_cast<float>(overlap / area);
    overlap += (slope + bins[k][0] * static_cast<double>(k + 1) - bins[k][1]) * step;
    slope += bins[k][0];
  }
  return shares;
}

}  // namespace

SetCovariance::SetCovariance(const Window& window, double reach)
    : per_width_(1 / window.box().width()), per_height_(1 / window.box().height()), step_(reach / kSteps) {
  if (window.is_rectangle() || reach == 0) return;
  double perimeter = 0;
  for (const Ring& ring : window.outline().rings()) {
    for_each_edge(ring, [&](Point a, Point b) { perimeter += length(b - a); });
  }
  const auto directions = [&](std::size_t count, double offset) {
    std::vector<std::vector<float>> rows(count);
    parallel_for(count, [&](std::size_t k) {
      const double position = 2 * (static_cast<double>(k) + offset) / static_cast<double>(count);
      rows[k] = shares_along(window, direction_at(position), step_, perimeter / kLeastLines);
    });
    return rows;
  };

  table_ = directions(kFirstDirections, 0);
  for (double error = kInfinity;
       error > (table_.size() < kManyDirections ? kTolerance : kRaggedTolerance) && table_.size() < kMostDirections;) {
    auto between = directions(table_.size(), 0.5);
    std::vector<std::vector<float>> doubled;
    error = 0;
    for (std::size_t k = 0; k < table_.size(); ++k) {
      const auto& next = table_[(k + 1) % table_.size()];
      for (std::size_t s = 0; s <= kSteps; ++s) {
        const double share = between[k][s];
        error = std::max(error, std::abs((table_[k][s] + next[s]) / 2 - share) / std::max(share, kLeastEdgeShare));
      }
      doubled.push_back(table_[k]);
      doubled.push_back(std::move(between[k]));
    }
    table_ = std::move(doubled);
  }
  table_.push_back(table_.front());
}

double SetCovariance::look_up(Point shift, double distance) const {
  if (distance == 0) return 1;
  const double x = std::copysign(1.0, shift.y) * shift.x;
  const double turn = (1 - x / (std::abs(x) + std::abs(shift.y))) / 2 * static_cast<double>(table_.size() - 1);
  const double position = std::min<double>(distance / step_, kSteps);
  const std::size_t row = std::min<std::size_t>(static_cast<int>(turn), table_.size() - 2);
  const int k = static_cast<int>(position);
  const auto along = [&](const std::vector<float>& shares) {
    return shares[k] + (position - k) * (shares[k + 1] - shares[k]);
  };
  const double before = along(table_[row]);
  return before + (turn - static_cast<double>(row)) * (along(table_[row + 1]) - before);
}

}  // namespace marklab
