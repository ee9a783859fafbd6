#include "core/base/error.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "core/base/text.hpp"

namespace marklab {
namespace {

constexpr std::size_t kLongestQuote = 100;
constexpr std::size_t kLongestList = 40;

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
  std::size_t best = std::max<std::size_t>(2, wanted.size() / 2) + 1;
  for (const auto& name : valid) {
    const std::string candidate = lower(name.substr(0, kLongestQuote));
    const std::size_t distance =
        wanted.size() > 2 && candidate.starts_with(wanted) ? 2 : edit_distance(wanted, candidate);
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
