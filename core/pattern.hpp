#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <memory>

#include "core/space/space.hpp"

namespace marklab {

inline constexpr std::size_t kMostPoints = 10'000'000;

/// Numbers that are 0 but at some points, in any order. Those of one point add up.
struct SparseValues {
  std::size_t size = 0;
  std::vector<std::uint32_t> points;
  std::vector<double> values;
};

struct Marks {
  std::string name;
  std::vector<double> values;                  ///< For categories, indices into `categories`.
  std::vector<std::string> categories;         ///< Empty for numbers.
  std::string problem;                         ///< Why there are no values, if there are none.
  std::vector<Marks> against;                  ///< None, or the mark that is taken at a pair's second point.
  std::vector<Marks> components;               ///< Of a joint mark, whose `values` are those of the first.
  std::shared_ptr<const SparseValues> sparse;  ///< In place of `values`. Only a test of single marks takes these.

  /// However they are held.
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

  /// A point's category or number; empty if it is missing.
  [[nodiscard]] std::string text(std::size_t point) const {
    if (!std::isfinite(values[point])) return "";
    return is_categorical() ? categories[static_cast<std::size_t>(values[point])] : fmt::format("{}", values[point]);
  }
};

struct Pattern {
  SpacePtr space;
  std::vector<Point> points;
  std::vector<Marks> marks;
  std::vector<double> intensity;      ///< At the points, if it is given rather than estimated.
  std::vector<std::uint32_t> strata;  ///< Of the points, if marks are shuffled within strata.
};

/// Equal labels get equal codes.
inline std::vector<std::uint32_t> level_codes(const std::vector<double>& labels) {
  const auto levels = distinct(labels);
  std::vector<std::uint32_t> codes;
  codes.reserve(labels.size());
  for (const double label : labels)
    codes.push_back(std::lower_bound(levels.begin(), levels.end(), label) - levels.begin());
  return codes;
}

}  // namespace marklab
