// Checks the kernels for fields at points, on every instruction set that the machine has.

#include "core/engine/simd/field_kernels.hpp"

#include <algorithm>
#include <cmath>

#include "tests/catch.hpp"
#include "tests/core/forced_instruction_set.hpp"

namespace marklab::simd {
namespace {

TEST_CASE("the decay is the exponential of minus the root, and is 0 far away", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  const std::vector<double> roots{0, 1e-6, 0.3, 1, 7.5, 49, 51, 1e100};
  std::vector<double> values = roots;
  for (double& value : values) value *= value;
  decay_with_root(values);
  for (std::size_t k = 0; k < roots.size(); ++k)
    CHECK(values[k] == Approx(roots[k] < 50 ? std::exp(-roots[k]) : 0).epsilon(1e-12).scale(0));
}

TEST_CASE("the factorisation recovers a triangle from its square, and refuses an indefinite matrix", "[kernels]") {
  const ForcedInstructionSet forced(GENERATE(from_range(instruction_sets())));
  constexpr std::size_t kPanels = 3;
  const auto triangle = [](std::size_t row, std::size_t column) {
    return column > row ? 0 : (column == row ? 2 : std::sin(static_cast<double>(row * row + 3 * column)) / 2);
  };
  std::vector<double> matrix;
  std::vector<double> expected;
  for (std::size_t first = 0; first < kPanels * kPanelRows; first += kPanelRows) {
    for (std::size_t column = 0; column < first + kPanelRows; ++column) {
      for (std::size_t row = first; row < first + kPanelRows; ++row) {
        expected.push_back(triangle(row, column));
        double& product = matrix.emplace_back();
        for (std::size_t k = 0; k <= row; ++k) product += triangle(row, k) * triangle(column, k);
      }
    }
  }
  REQUIRE(matrix.size() == panel_start(kPanels));
  std::vector<double> indefinite = matrix;
  indefinite.back() -= 4.01;
  CHECK_FALSE(factorise_panels(kPanels, indefinite.data()));
  REQUIRE(factorise_panels(kPanels, matrix.data()));
  for (std::size_t k = 0; k < matrix.size(); ++k) CHECK(matrix[k] == Approx(expected[k]).margin(1e-12).epsilon(0));
}

}  // namespace
}  // namespace marklab::simd
