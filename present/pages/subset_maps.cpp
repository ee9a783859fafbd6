#include "present/pages/subset_maps.hpp"

#include <algorithm>

#include "io/checks/size_effects.hpp"
#include "present/pages/pattern_plots.hpp"

namespace marklab {

SubsetMaps::SubsetMaps(const Dataset& subset, const std::vector<double>& sizes, std::size_t first_point)
    : subset_(subset), sizes_(sizes), first_point_(first_point), ones_(subset.pattern.points.size(), 1) {
  // More pixels would make the report too large to mail.
  constexpr double kPixelsAcross = 72;
  // A pixel is blank if its nearest points have less weight than one point that is two bandwidths away.
  constexpr double kLeastWeight = 0.13;
  const Box& box = subset.pattern.space->box();
  const double side = std::max(box.width(), box.height()) / kPixelsAcross;
  const auto pixels = [&](double length) { return std::max(1.0, std::round(length / side)); };
  const Point low = box.centre() - side / 2 * Point{pixels(box.width()), pixels(box.height())};
  grid_ = {{low.x, low.x + side * pixels(box.width()), low.y, low.y + side * pixels(box.height())},
           static_cast<std::size_t>(pixels(box.width())),
           static_cast<std::size_t>(pixels(box.height()))};
  const double spacing = std::sqrt(box.area() / static_cast<double>(ones_.size()));
  least_bandwidth_ = std::max(spacing, side) / 2;
  for (const double weight : smoothed(ones_, least_bandwidth_)) is_blank_.push_back(weight < kLeastWeight);
}

std::vector<double> SubsetMaps::smoothed(const std::vector<double>& values, double bandwidth) const {
  std::vector<double> sums(grid_.size());
  for (std::size_t k = 0; k < values.size(); ++k) sums[grid_.index_of(subset_.pattern.points[k])] += values[k];
  std::vector<double> kernel(std::max(grid_.columns, grid_.rows));
  for (std::size_t gap = 0; gap < kernel.size(); ++gap)
    kernel[gap] = std::exp(-square(static_cast<double>(gap) * grid_.cell_width() / bandwidth) / 2);
  for (const auto& [stride, length] :
       {std::pair<std::size_t, std::size_t>{1, grid_.columns}, {grid_.columns, grid_.rows}}) {
    std::vector<double> along(sums.size());
    for (std::size_t pixel = 0; pixel < sums.size(); ++pixel) {
      const std::size_t own = pixel / stride % length;
      for (std::size_t other = 0; other < length; ++other)
        along[pixel] +=
            kernel[std::max(own, other) - std::min(own, other)] * sums[pixel - own * stride + other * stride];
    }
    sums = std::move(along);
  }
  return sums;
}

Plot SubsetMaps::map(const std::vector<double>& values, const std::vector<double>& weights, double scale,
                     const std::string& title, const std::string& scale_name) const {
  // A kernel of a third of the scale keeps the pattern, and one of more than a few pixels would hide its outline.
  constexpr double kMostPixels = 3;
  const double bandwidth = std::max(least_bandwidth_, std::min(scale / 3, kMostPixels * grid_.cell_width()));
  std::vector<double> means = smoothed(values, bandwidth);
  const std::vector<double> divisors = smoothed(weights, bandwidth);
  for (std::size_t pixel = 0; pixel < means.size(); ++pixel)
    means[pixel] = is_blank_[pixel] || divisors[pixel] == 0 ? kNaN : means[pixel] / divisors[pixel];
  return plot_map(subset_, grid_, means, subset_.subset.empty() ? title : title + ", " + subset_.subset, scale_name);
}

Plot SubsetMaps::of_sizes(const std::string& size) const { return map(sizes_, ones_, 0, "Size", "Mean of " + size); }

Plot SubsetMaps::of_mark(std::span<const PointValue> entries, double scale, const std::string& title) const {
  std::vector<double> values(ones_.size());
  for (const auto& [point, value] : entries) {
    if (point >= first_point_ && point < first_point_ + values.size()) values[point - first_point_] += value;
  }
  const bool has_sizes = !sizes_.empty() && *std::min_element(sizes_.begin(), sizes_.end()) >= 0 && mean(sizes_) > 0;
  if (!has_sizes || !are_counts(values)) return map(values, ones_, scale, title, "Mean");
  std::vector<double> relative = sizes_;
  const double usual = mean(sizes_);
  for (double& size : relative) size /= usual;
  return map(values, relative, scale, title, "Count for a point of average size");
}

}  // namespace marklab
