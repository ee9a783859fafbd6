#include "core/base/error.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/base/text.hpp"

namespace marklab {
namespace {

/// A name is close enough to suggest if it is this many edits away, or half of the given name's length if that is more.
/// Swapping two letters takes two edits.
constexpr std::size_t kTypoEdits = 2;

/// A name that begins with the given text counts as a typo's distance away, if the text has at least this many letters.
/// Shorter texts begin too many names by chance.
constexpr std::size_t kShortestAbbreviation = 3;

/// A message quotes at most this many characters and lists at most this many names, so that it stays readable when a
/// whole file has been misread as one field or one row.
constexpr std::size_t kLongestQuote = 100;
constexpr std::size_t kLongestList = 40;

/// Returns the Levenshtein distance: the fewest insertions, deletions and replacements that turn `a` into `b`.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string quote(std::string_view text) { return "'" + printable(shorten(text, kLongestQuote)) + "'"; }

std::string suggest(std::string_view given, std::span<const std::string> valid) {
  const std::string wanted = lower(given.substr(0, kLongestQuote));
  std::string advice;
  std::size_t best = std::max<std::size_t>(kTypoEdits, wanted.size() / 2) + 1;
  for (const auto& name : valid) {
    const std::string candidate = lower(name.substr(0, kLongestQuote));
    const bool is_abbreviation = wanted.size() >= kShortestAbbreviation && candidate.starts_with(wanted);
    const std::size_t distance = is_abbreviation ? kTypoEdits : edit_distance(wanted, candidate);
    if (distance < std::min(best, std::max(wanted.size(), candidate.size()))) {
      best = distance;
      advice = fmt::format("Did you mean {}? ", quote(name));
    }
  }
  std::vector<std::string> shown;
  for (const auto& name : valid.first(std::min(valid.size(), kLongestList))) shown.push_back(quote(name));
  if (valid.size() > kLongestList) shown.push_back(fmt::format("and {} more", valid.size() - kLongestList));
  return advice + (valid.empty() ? "There are none." : "Choose from " + join(shown) + ".");
}

}  // namespace marklab
