#include "core/engine/scan/pair_scan.hpp"

#include <numeric>

namespace marklab {
namespace {

// Narrow rows follow the disc about a point closely, so that few candidates miss it, but each row costs a loop of its
// own. Rows about this many mean spacings high balance the two, up to this many rows within the reach.
constexpr double kSpacingsPerRow = 2.5;
constexpr double kMostRowsInReach = 6;

/// With this many cells for each point, the ends of a range overshoot by less than a point.
constexpr double kCellsPerPoint = 2;

/// The cells are chosen for a reach that is longer by this share, so that rounding cannot leave one out.
constexpr double kCellReachMargin = 1e-6;

/// A batch is handed on once it has this many pairs. Its lists then still fit in the first-level cache.
constexpr std::size_t kPairsPerBatch = 384;

// A part has at least this many points, since each has its own sums, which must be cleared and added up.
constexpr std::size_t kLeastPointsPerPart = 4096;
constexpr std::size_t kMostParts = 64;

template <class Value, class Lists>
simd::ByAxis<Value> pointers_into(Lists& lists, std::size_t offset) {
  return {lists[0].data() + offset, lists[1].data() + offset, lists[2].empty() ? nullptr : lists[2].data() + offset};
}

}  // namespace

EdgeWeigher::EdgeWeigher(const Space& space, Correction correction, double longest) {
  const Point sides = space.box().sides();
  if (correction == Correction::kNone) {
    box_ = {.per_side = {0, 0, 0}, .least_share = 1};
  } else if (space.fills_its_box()) {
    box_ = {.per_side = {1 / sides.x, 1 / sides.y, sides.z > 0 ? 1 / sides.z : 0}, .least_share = kLeastEdgeShare};
  } else {
    overlap_share_ = space.overlap_share(longest);
  }
}

void EdgeWeigher::measure(NearPoints& near) const {
  near.distances.resize(near.steps[0].size());
  if (box_ || overlap_share_) near.weights.resize(near.distances.size());
  simd::measure_steps(near.size, pointers_into<const double>(near.steps, 0), box_.value_or(simd::BoxWeights()),
                      near.distances.data(), box_ ? near.weights.data() : nullptr);
  for (std::size_t k = 0; overlap_share_ && k < near.size; ++k)
    near.weights[k] = capped_weight(overlap_share_(near.step(k)));
}

PairScan::Axis::Axis(double from, double extent, double count)
    : low(from), cells(extent > 0 ? static_cast<int>(std::max(1.0, count)) : 1) {
  if (extent > 0) width = extent / cells;
  per_unit = 1 / width;
}

PairScan::PairScan(std::span<const Point> points, std::size_t axes, double reach)
    : reach_(reach), order_(points.size()) {
  choose_cells(Box::of(points), axes, static_cast<double>(points.size()));
  const auto& [along, rows, layers] = axes_;
  starts_.resize(std::size_t{1} * along.cells * rows.cells * layers.cells + 1);
  std::vector<std::uint32_t> cells(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    const int line = layers.cell_at(points[k].z - layers.low) * rows.cells + rows.cell_at(points[k].y - rows.low);
    ++starts_[cells[k] = line * along.cells + along.cell_at(points[k].x - along.low)];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::uint32_t k = points.size(); k-- > 0;) order_[--starts_[cells[k]]] = k;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    sites_[axis].resize(points.size() + simd::kScanPadding);
    for (std::size_t k = 0; k < points.size(); ++k) sites_[axis][k] = points[order_[k]][axis];
  }
}

void PairScan::choose_cells(const Box& box, std::size_t axes, double points) {
  double size = 1;
  for (std::size_t axis = 0; axis < axes; ++axis) size *= std::max(box.sides()[axis], reach_);
  const double spacing = axes == 2 ? std::sqrt(size / points) : std::cbrt(size / points);
  const double rows_in_reach = std::clamp(std::round(reach_ / spacing / kSpacingsPerRow), 1.0, kMostRowsInReach);
  double height = std::max(reach_ / rows_in_reach, spacing);
  const auto count_along = [&](double extent) { return std::max(1.0, std::floor(extent / height)); };
  // A thin box would otherwise have far more rows than points.
  while (count_along(box.height()) * count_along(box.depth()) > points) height *= 2;
  const double lines = count_along(box.height()) * count_along(box.depth());
  axes_ = {Axis(box.x0, box.width(), kCellsPerPoint * points / lines),
           Axis(box.y0, box.height(), count_along(box.height())), Axis(box.z0, box.depth(), count_along(box.depth()))};
}

void PairScan::append(Point centre, double reach, std::optional<std::uint32_t> after, NearPoints& near) const {
  const auto& [along, rows, layers] = axes_;
  const Point offset = centre - Point{along.low, rows.low, layers.low};
  const double wide = reach * (1 + kCellReachMargin);
  const int own_layer = layers.cell_at(offset.z);
  const int first_row = rows.cell_at(offset.y - wide);
  const int last_row = rows.cell_at(offset.y + wide);
  const int last_layer = layers.cell_at(offset.z + wide);
  const std::uint32_t first_point = after ? *after + 1 : 0;

  std::array<simd::SiteRange, 16> ranges;
  std::size_t count = 0;
  for (int layer = after ? own_layer : layers.cell_at(offset.z - wide); layer <= last_layer; ++layer) {
    const double in_layer = square(wide) - square(layers.gap_to(layer, offset.z));
    for (int row = after && layer == own_layer ? rows.cell_at(offset.y) : first_row; row <= last_row; ++row) {
      const double half_chord = std::sqrt(std::max(in_layer - square(rows.gap_to(row, offset.y)), 0.0));
      const std::uint32_t* line = starts_.data() + std::size_t{1} * (layer * rows.cells + row) * along.cells;
      const std::uint32_t begin = std::max(line[along.cell_at(offset.x - half_chord)], first_point);
      ranges[count++] = {begin, std::max(line[along.cell_at(offset.x + half_chord) + 1], begin)};
      if (count == ranges.size()) append_ranges({ranges.data(), std::exchange(count, 0)}, centre, reach, near);
    }
  }
  append_ranges({ranges.data(), count}, centre, reach, near);
}

void PairScan::append_ranges(std::span<const simd::SiteRange> ranges, Point centre, double reach,
                             NearPoints& near) const {
  std::size_t room = near.size + simd::kScanPadding;
  for (const simd::SiteRange range : ranges) room += range.end - range.begin;
  if (near.steps[0].size() < room) {
    for (std::size_t axis = 0; axis < 3 && !sites_[axis].empty(); ++axis) near.steps[axis].resize(room + room / 2);
    if (near.lists_points) near.others.resize(near.steps[0].size());
  }
  near.size += simd::find_near(pointers_into<const double>(sites_, 0), ranges, {centre.x, centre.y, centre.z},
                               square(reach), pointers_into<double>(near.steps, near.size),
                               near.lists_points ? near.others.data() + near.size : nullptr);
}

std::size_t PairScan::part_count() const {
  return std::clamp<std::size_t>(size() / kLeastPointsPerPart, 1, kMostParts);
}

void PairScan::for_each_batch(std::size_t part, const EdgeWeigher& weigher, NearPoints& near,
                              const std::function<void(const NearPoints&)>& visit) const {
  const std::size_t end = (part + 1) * size() / part_count();
  near.size = 0;
  for (std::uint32_t centre = part * size() / part_count(); centre < end; ++centre) {
    const std::size_t before = near.size;
    append(point(centre), reach_, centre, near);
    if (near.lists_points) {
      near.centres.resize(near.others.size());
      std::fill_n(near.centres.data() + before, near.size - before, centre);
    }
    if (near.size == 0 || (near.size < kPairsPerBatch && centre + 1 < end)) continue;
    weigher.measure(near);
    visit(near);
    near.size = 0;
  }
}

}  // namespace marklab
