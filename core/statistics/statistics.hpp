#pragma once

// A statistic says what is averaged over the pairs of points at each distance, such as the product of their marks.
// This is the one table of statistics. An entry declares what the statistic supports, and makes its TestFunction for a
// mark. What its curve means to a reader is worded in present/words/statistic_words.cpp.

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "core/choices.hpp"
#include "core/statistics/test_function.hpp"

namespace marklab {

enum class MarkKind { kNumbers, kCategories };

inline MarkKind kind_of(const Marks& marks) {
  return marks.is_categorical() ? MarkKind::kCategories : MarkKind::kNumbers;
}

struct StatisticType;

/// A statistic as the user named it, with its categories or its formula.
struct Statistic {
  const StatisticType* type = nullptr;
  std::string name;
  std::vector<std::string> categories;
  std::function<double(double, double)> formula;
};

struct StatisticType {
  /// Makes the test function of one mark. It throws Untestable if the mark has no such statistic.
  using Make = TestFunction (*)(MarkValues&, const Statistic&);

  /// The name ends in :A:B if the user must name two categories, and in :EXPR if the user must give a formula.
  std::string name;
  MarkKind takes = MarkKind::kNumbers;
  Make make;

  // A statistic that lacks one of these three forms is refused where that form is needed.
  Make make_for_residuals = nullptr;  ///< Residuals have mean 0 and variance 1.
  TestFunction (*make_for_two_marks)(const Marks& first, const Marks& second) = nullptr;
  TestFunction (*make_for_joint_mark)(const std::vector<Marks>& components) = nullptr;

  /// Whether a single point has a curve of its own, which a local test needs.
  bool has_local_form = true;
  /// Whether the normaliser is the marks' mean, so that a mean near 0 makes the curve hard to read.
  bool divides_by_mean = false;
  /// Whether the curve is a K-function, whatever function the user has named.
  bool is_k_function = false;
  /// Whether the statistic asks how a mark depends on the points nearby, and not on their marks.
  bool is_about_one_mark = false;
  /// Whether the curve rises with its categories' shares, however the categories are arranged.
  bool follows_shares = false;

  [[nodiscard]] bool takes_categories() const { return takes == MarkKind::kCategories; }
};

const std::vector<StatisticType>& statistic_types();

/// Reads a list with commas. A comma inside a formula's brackets, or inside double quotes, does not part the list.
/// Throws InputError if a statistic is unknown, malformed or listed twice.
std::vector<Statistic> parse_statistics(std::string_view list);

/// Returns the value that a point has if it is of this category, which may be a number. If no point can have the
/// category, it returns NaN, which equals no value.
double category_value(const Marks& marks, const std::string& category);

/// Throws Untestable unless the marks vary, and are of the kind that the statistic takes.
void require_suitable(const Marks& marks, const Statistic& statistic);

/// Throws InputError if the statistic has no form for two marks or for a joint mark.
void require_combined_form(const Statistic& statistic);

/// Makes the test function of a single mark, of two marks or of a joint mark. For the last two, the statistic must have
/// passed `require_combined_form`. Throws Untestable if the mark has no such statistic.
TestFunction make_test_function(MarkValues& values, const Statistic& statistic);

}  // namespace marklab
