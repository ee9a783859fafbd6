#pragma once

// A pattern is a set of points in a space, with any number of marks. Readers and simulations make patterns, and every
// analysis starts from one. Each list of values has an entry for each point, in the order of the points.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include <fmt/format.h>

#include "core/base/moments.hpp"
#include "core/space/space.hpp"

namespace marklab {

/// This limit turns a runaway simulation or a wrong file into an error, before it fills the memory.
inline constexpr std::size_t kMostPoints = 10'000'000;

/// A column of `size` numbers, most of which are 0. The other entries are listed in any order. If a point is listed
/// more than once, its values add up.
struct SparseValues {
  std::size_t size = 0;
  std::vector<std::uint32_t> points;
  std::vector<double> values;
};

/// The values of one mark at all the points of a pattern.
struct Marks {
  std::string name;
  std::vector<double> values;           ///< For categories, these are indices into `categories`.
  std::vector<std::string> categories;  ///< This is empty if the mark holds numbers.
  std::string problem;                  ///< If the mark cannot be tested, this says why.
  /// In a test of two marks, this has one entry, which is the mark that is taken at a pair's second point.
  std::vector<Marks> against;
  /// A joint mark has its components here. Its `values` are then a copy of the first mark that went into it.
  std::vector<Marks> components;
  /// If this is set, `values` is empty. Only a test of single marks accepts a sparse mark.
  std::shared_ptr<const SparseValues> sparse;

  /// Returns a value for each point, even if the mark is sparse.
  [[nodiscard]] std::vector<double> all_values() const {
    if (!sparse) return values;
    std::vector<double> all(sparse->size);
    for (std::size_t k = 0; k < sparse->points.size(); ++k) all[sparse->points[k]] += sparse->values[k];
    return all;
  }

  void make_sparse() {
    SparseValues found{values.size()};
    for (std::uint32_t k = 0; k < values.size(); ++k) {
      if (values[k] == 0) continue;
      found.points.push_back(k);
      found.values.push_back(values[k]);
    }
    found.points.shrink_to_fit();
    found.values.shrink_to_fit();
    sparse = std::make_shared<const SparseValues>(std::move(found));
    values = std::vector<double>();
  }

  void make_dense() {
    if (sparse) values = all_values();
    sparse.reset();
  }

  [[nodiscard]] bool is_finite() const {
    return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
  }
  /// Whether the product of any two values is at least 0.
  [[nodiscard]] bool has_one_sign() const {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    return values.empty() || *least >= 0 || *most <= 0;
  }
  [[nodiscard]] bool is_combined() const { return !against.empty() || !components.empty(); }
  [[nodiscard]] std::string label() const { return against.empty() ? name : name + " against " + against[0].name; }

  [[nodiscard]] bool is_categorical() const { return !categories.empty(); }

  /// Returns a point's category or number, or an empty text if the value is missing. The mark must not be sparse.
  [[nodiscard]] std::string text(std::size_t point) const {
    if (!std::isfinite(values[point])) return "";
    return is_categorical() ? categories[static_cast<std::size_t>(values[point])] : fmt::format("{}", values[point]);
  }
};

struct Pattern {
  SpacePtr space;
  std::vector<Point> points;
  std::vector<Marks> marks;
  std::vector<double> intensity;     ///< The intensity at each point, if it is given rather than estimated.
  std::vector<std::uint32_t> zones;  ///< Each point's zone, if marks are shuffled within zones.
  /// These are the rasters, and in a study the fields, that a model of the intensity may use.
  std::vector<Covariate> covariates;
  /// This is set if the given intensity is known at every place, and not only at the points.
  std::function<double(Point)> intensity_surface;
};

/// Numbers the different labels from 0 in rising order, and returns the number of each label.
inline std::vector<std::uint32_t> level_codes(const std::vector<double>& labels) {
  const auto levels = distinct(labels);
  std::vector<std::uint32_t> codes;
  codes.reserve(labels.size());
  for (const double label : labels)
    codes.push_back(std::lower_bound(levels.begin(), levels.end(), label) - levels.begin());
  return codes;
}

}  // namespace marklab
