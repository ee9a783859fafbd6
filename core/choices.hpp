#pragma once

// The values that options choose among, with the names by which users write them. Each `value_names` lists the
// names in the order of its enumeration. The helpers at the end work on any table whose entries have a `name`.

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

enum class Function { kMarkCorrelation, kPairCorrelation, kK, kL, kG, kF, kJ };
constexpr auto value_names(Function) {
  return std::array{"mark-correlation", "pair-correlation", "k-function", "l-function",
                    "g-function",       "f-function",       "j-function"};
}

/// Whether the function is built from the distance to the nearest point, and not from a sum over the pairs.
constexpr bool is_nearest(Function function) { return function >= Function::kG; }

/// Clusters give each point more neighbours, and nearer ones. They also leave more empty space, which lowers F and J.
constexpr bool is_high_in_clusters(Function function) { return function != Function::kF && function != Function::kJ; }

/// Whether a mark's curve is the function of the points alone times a mean over the pairs.
constexpr bool is_weighted_by_marks(Function function) {
  return function == Function::kPairCorrelation || function == Function::kK;
}

/// Whether the function counts everything within a distance, so that it needs no kernel.
constexpr bool is_cumulative(Function function) { return function >= Function::kK; }

enum class Weighting { kInhomogeneous, kHomogeneous };
constexpr auto value_names(Weighting) { return std::array{"inhomogeneous", "homogeneous"}; }

enum class IntensityMethod { kKernel, kVoronoi, kColumn, kKnown, kModel };
constexpr auto value_names(IntensityMethod) {
  return std::array{"kernel", "voronoi", "column:NAME", "known", "model:TERMS"};
}

enum class IntensityEdge { kJonesDiggle, kUniform, kNone };
constexpr auto value_names(IntensityEdge) { return std::array{"jones-diggle", "uniform", "none"}; }

enum class BandwidthRule { kCvl, kCvlExact, kScott, kGiven };
constexpr auto value_names(BandwidthRule) { return std::array{"cvl", "cvl-exact", "scott", "a number"}; }

enum class Correction { kTranslation, kRipley, kAng, kNone, kBorder };
constexpr auto value_names(Correction) { return std::array{"translation", "ripley", "ang", "none", "border"}; }

enum class Smoothing { kGaussian, kEpanechnikov, kBox, kCumulative };
constexpr auto value_names(Smoothing) { return std::array{"gaussian", "epanechnikov", "box", "cumulative"}; }

enum class Alternative { kTwoSided, kLess, kGreater };
constexpr auto value_names(Alternative) { return std::array{"two-sided", "less", "greater"}; }

enum class Normalisation { kLocal, kGlobal };
constexpr auto value_names(Normalisation) { return std::array{"local", "global"}; }

enum class MarkFamily { kContinuous, kBinary, kCategories, kCounts };
constexpr auto value_names(MarkFamily) { return std::array{"continuous", "binary", "categories", "counts"}; }

enum class Joint { kVector, kStandardised, kComposition };
constexpr auto value_names(Joint) { return std::array{"vector", "standardised", "composition"}; }

enum class Unit { kSubject, kPattern };
constexpr auto value_names(Unit) { return std::array{"subject", "pattern"}; }

enum class GroupNull { kSigns, kShuffle };
constexpr auto value_names(GroupNull) { return std::array{"signs", "shuffle"}; }

enum class TrendBasis { kSpline, kPolynomial };
constexpr auto value_names(TrendBasis) { return std::array{"spline", "polynomial"}; }

template <class Value>
std::string name_of(Value value) {
  return value_names(value).at(static_cast<std::size_t>(value));
}

template <class Value>
std::vector<std::string> names_of() {
  const auto names = value_names(Value());
  return {names.begin(), names.end()};
}

template <class Entry>
std::vector<std::string> names_in(const std::vector<Entry>& table) {
  std::vector<std::string> names;
  names.reserve(table.size());
  for (const Entry& entry : table) names.emplace_back(entry.name);
  return names;
}

/// Returns the names of the entries for which `is_wanted` holds.
template <class Entry, class Predicate>
std::vector<std::string> names_where(std::vector<Entry> table, const Predicate& is_wanted) {
  std::erase_if(table, [&](const Entry& entry) { return !is_wanted(entry); });
  return names_in(table);
}

/// Returns the index of the text among `names`. Case does not matter, and an underscore counts as a hyphen. Throws
/// InputError, which suggests the nearest name, if the text is none of them.
std::size_t parse_choice(std::string_view text, const std::vector<std::string>& names);

/// Returns the value with this name. It forgives and throws as `parse_choice` does.
template <class Value>
Value value_named(std::string_view name) {
  return static_cast<Value>(parse_choice(name, names_of<Value>()));
}

/// Returns the entry with this name. It forgives and throws as `parse_choice` does.
template <class Entry>
const Entry& entry_named(const std::vector<Entry>& table, std::string_view name) {
  for (const Entry& entry : table) {
    if (entry.name == name) return entry;
  }
  return table[parse_choice(name, names_in(table))];
}

}  // namespace marklab
