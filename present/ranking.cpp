#include "present/ranking.hpp"

#include <algorithm>

namespace marklab {

std::vector<std::span<const MarkTest>> tests_by_mark(const Result& result) {
  std::vector<std::span<const MarkTest>> marks;
  const auto& tests = result.tests;
  for (std::size_t first = 0, end = 0; first < tests.size(); first = end) {
    while (end < tests.size() && tests[end].mark == tests[first].mark) ++end;
    marks.emplace_back(tests.data() + first, end - first);
  }
  return marks;
}

std::vector<std::span<const MarkTest>> rank_marks(const PatternResult& result) {
  auto marks = tests_by_mark(result);
  const auto key = [](const MarkTest& test) {
    return std::tuple(!test.failure.empty(), test.envelope.p_value, -test.effect.reach);
  };
  std::stable_sort(marks.begin(), marks.end(), [&](const auto& a, const auto& b) { return key(a[0]) < key(b[0]); });
  return marks;
}

Departure effect_distances(const MarkTest& test) {
  for (const Departure& run : test.envelope.departures) {
    if (run.first <= test.effect.at && test.effect.at <= run.last) return run;
  }
  return {test.effect.at, test.effect.at, test.effect.size > 0};
}

}  // namespace marklab
