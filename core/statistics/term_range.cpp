#include "core/statistics/term_range.hpp"

#include "core/base/moments.hpp"

namespace marklab {
namespace {

/// One of the different codes, with the number of points that have it.
struct CodeCount {
  double code;
  double points;
};

std::vector<CodeCount> count_codes(std::vector<float> codes) {
  std::sort(codes.begin(), codes.end());
  std::vector<CodeCount> counts;
  for (const float code : codes) {
    if (counts.empty() || counts.back().code != code) counts.push_back({code, 0});
    ++counts.back().points;
  }
  return counts;
}

/// Returns the range of the term over the pairs of these points, with its sum in place of the mean.
TermRange range_among(const std::vector<CodeCount>& counts, const simd::Term& term) {
  return with_form(term, [&](const auto& of) {
    TermRange range{.least = kInfinity, .mean = 0, .most = -kInfinity};
    for (const CodeCount& a : counts) {
      for (const CodeCount& b : counts) {
        const double pairs = a.points * (b.points - (&a == &b ? 1 : 0));
        if (pairs == 0) continue;
        const double value = of(a.code, b.code);
        range = {std::min(range.least, value), range.mean + pairs * value, std::max(range.most, value)};
      }
    }
    return range;
  });
}

/// Returns the sum of a term over the ordered pairs, for every form but a table.
double sum_over_pairs(const std::vector<CodeCount>& counts, const simd::Term& term) {
  double points = 0;
  double sum = 0;
  double squares = 0;
  double equal_pairs = 0;
  double ratios = 0;        // This sums exp(-|a - b|) over the pairs of different codes, in one order.
  double ratios_below = 0;  // This sums it from one point with the present code to the points with lower codes.
  for (std::size_t k = 0; k < counts.size(); ++k) {
    const auto [code, count] = counts[k];
    if (k > 0) ratios_below = (ratios_below + counts[k - 1].points) * std::exp(counts[k - 1].code - code);
    points += count;
    sum += count * code;
    squares += count * square(code);
    equal_pairs += count * (count - 1);
    ratios += count * ratios_below;
  }
  const double pairs = points * (points - 1);
  switch (term.form) {
    case simd::Form::kProduct: return square(sum) - squares + 2 * term.beta * (points - 1) * sum;
    case simd::Form::kBareProduct: return square(sum) - squares + term.beta * pairs;
    case simd::Form::kSquaredGap: return 2 * (points * squares - square(sum));
    case simd::Form::kLinear: return (1 + term.beta) * (points - 1) * sum;
    case simd::Form::kRatio: return pairs - equal_pairs - 2 * ratios;
    default: return equal_pairs;
  }
}

}  // namespace

TermRange range_over_all_pairs(const TestFunction& function) {
  const simd::Term& term = function.main.term;
  std::vector<CodeCount> counts = count_codes(*function.main.codes);
  TermRange range{};
  if (term.form == simd::Form::kLookup) {
    range = range_among(counts, term);
  } else {
    const double sum = sum_over_pairs(counts, term);
    // A product or a sum is extreme among the two lowest and the two highest codes. A gap is largest there too, and is
    // taken to fall to 0. Equality is 0 or 1.
    if (counts.size() > 4) counts.erase(counts.begin() + 2, counts.end() - 2);
    range = range_among(counts, term);
    range.mean = sum;
    if (term.form == simd::Form::kSquaredGap || term.form == simd::Form::kRatio) range.least = 0;
    if (term.form == simd::Form::kEqual) range.most = 1;
  }
  const auto points = static_cast<double>(function.main.codes->size());
  const auto scaled = [&](double value) { return function.offset + function.factor * value; };
  return {scaled(range.least), scaled(range.mean / (points * (points - 1))), scaled(range.most)};
}

}  // namespace marklab
