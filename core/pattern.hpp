#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/space/plane/window.hpp"

namespace marklab {

inline constexpr std::size_t kMostPoints = 10'000'000;

struct Marks {
  std::string name;
  std::vector<double> values;           ///< For categories, indices into `categories`.
  std::vector<std::string> categories;  ///< Empty for numbers.
  std::string problem;                  ///< Why there are no values, if there are none.

  [[nodiscard]] bool is_categorical() const { return !categories.empty(); }
};

struct Pattern {
  Window window;
  std::vector<Point> points;
  std::vector<Marks> marks;
  std::vector<double> intensity;      ///< At the points, if it is given rather than estimated.
  std::vector<std::uint32_t> groups;  ///< Of the points, if marks are shuffled within groups.
};

}  // namespace marklab
