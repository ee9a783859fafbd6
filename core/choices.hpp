#pragma once

// The values that options choose among, with the names by which users write them. The helpers at the end work on any
// table whose entries have a `name`.

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace marklab {

enum class Function { kMarkCorrelation, kPairCorrelation, kK };
enum class Weighting { kInhomogeneous, kHomogeneous };
enum class IntensityMethod { kKernel, kVoronoi, kColumn, kKnown };
enum class IntensityEdge { kJonesDiggle, kUniform, kNone };
enum class BandwidthRule { kCvl, kCvlExact, kScott, kGiven };
enum class Correction { kTranslation, kRipley, kAng, kNone };
enum class Smoothing { kGaussian, kEpanechnikov, kBox, kCumulative };
enum class Alternative { kTwoSided, kLess, kGreater };
enum class Normalisation { kLocal, kGlobal };
enum class MarkFamily { kContinuous, kBinary, kCategories, kCounts };
enum class Joint { kVector, kStandardised, kComposition };
enum class Unit { kSubject, kPattern };
enum class GroupNull { kSigns, kShuffle };
enum class TrendBasis { kSpline, kPolynomial };

/// A value of an option, and the name by which users write it.
template <class Value>
struct Choice {
  Value value;
  std::string name;
};

/// Returns every value of an enumeration above, with its name.
template <class Value>
const std::vector<Choice<Value>>& choices();

template <>
const std::vector<Choice<Function>>& choices();
template <>
const std::vector<Choice<Weighting>>& choices();
template <>
const std::vector<Choice<IntensityMethod>>& choices();
template <>
const std::vector<Choice<IntensityEdge>>& choices();
template <>
const std::vector<Choice<BandwidthRule>>& choices();
template <>
const std::vector<Choice<Correction>>& choices();
template <>
const std::vector<Choice<Smoothing>>& choices();
template <>
const std::vector<Choice<Alternative>>& choices();
template <>
const std::vector<Choice<TrendBasis>>& choices();
template <>
const std::vector<Choice<Joint>>& choices();
template <>
const std::vector<Choice<Unit>>& choices();
template <>
const std::vector<Choice<GroupNull>>& choices();
template <>
const std::vector<Choice<MarkFamily>>& choices();
template <>
const std::vector<Choice<Normalisation>>& choices();

template <class Value>
std::string name_of(Value value) {
  return std::find_if(choices<Value>().begin(), choices<Value>().end(),
                      [&](const auto& each) { return each.value == value; })
      ->name;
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

/// Returns the entry with this name. It forgives and throws as `parse_choice` does.
template <class Entry>
const Entry& entry_named(const std::vector<Entry>& table, std::string_view name) {
  for (const Entry& entry : table) {
    if (entry.name == name) return entry;
  }
  return table[parse_choice(name, names_in(table))];
}

}  // namespace marklab
