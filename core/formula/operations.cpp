#include "core/formula/operations.hpp"
#include "core/formula/draws.hpp"

#include <numbers>
#include <vector>

namespace marklab {
namespace {

using Values = const double*;
using Bounds = const Interval*;
using std::numbers::pi;

// The functions on intervals below return bounds on the result for any arguments within the given bounds.

Interval negated(Interval a) { return {-a.high, -a.low}; }

Interval absolute(Interval a) { return {std::max({a.low, -a.high, 0.0}), std::max(-a.low, a.high)}; }

Interval product(Interval a, Interval b) {
  // A bound of 0 times an infinite bound counts as 0, where plain multiplication would give NaN.
  const auto times = [](double u, double v) { return u == 0 || v == 0 ? 0 : u * v; };
  return Interval::of({times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)});
}

Interval reciprocal(Interval a) {
  if (a.low < 0 && a.high > 0) return Interval::everything();
  return {a.high == 0 ? -kInfinity : 1 / a.high, a.low == 0 ? kInfinity : 1 / a.low};
}

Interval power(Interval base, Interval exponent) {
  if (exponent.low == exponent.high && exponent.low == std::round(exponent.low)) {
    if (exponent.low < 0) return reciprocal(power(base, negated(exponent)));
    if (std::fmod(exponent.low, 2) == 0) base = absolute(base);
  } else if (base.low < 0 && std::floor(exponent.high) >= exponent.low) {
    // A negative base has a power of either sign wherever the exponent is a whole number.
    const double most = power(absolute(base), exponent).high;
    return {-most, most};
  } else {
    base = {std::max(base.low, 0.0), std::max(base.high, 0.0)};
  }
  return Interval::of({std::pow(base.low, exponent.low), std::pow(base.low, exponent.high),
                       std::pow(base.high, exponent.low), std::pow(base.high, exponent.high)});
}

/// Whether the interval holds phase + k * period for some whole number k.
bool contains_phase(Interval a, double phase, double period) {
  return std::floor((a.high - phase) / period) >= (a.low - phase) / period;
}

Interval cosine(Interval a) {
  if (!(a.high - a.low < 2 * pi)) return {-1, 1};
  const Interval ends = Interval::of({std::cos(a.low), std::cos(a.high)});
  return {contains_phase(a, pi, 2 * pi) ? -1 : ends.low, contains_phase(a, 0, 2 * pi) ? 1 : ends.high};
}

double sign(double v) { return v > 0 ? 1 : (v < 0 ? -1 : v); }
double modulo(double a, double b) { return a - b * std::floor(a / b); }

Interval modulo(Interval a, Interval b) {
  if (b.low == b.high && !contains_phase(a, 0, std::abs(b.low)))
    return Interval::of({modulo(a.low, b.low), modulo(a.high, b.low)});
  return Interval::of({0, b.low, b.high});
}

Interval angle(Interval y, Interval x) {
  if (y.contains(0) && x.low <= 0) return {-pi, pi};
  return Interval::of(
      {std::atan2(y.low, x.low), std::atan2(y.low, x.high), std::atan2(y.high, x.low), std::atan2(y.high, x.high)});
}

/// Returns 1 or 0, or NaN if either argument is NaN, as R's comparisons do.
double logical(Values v, bool holds) { return std::isnan(v[0]) || std::isnan(v[1]) ? kNaN : (holds ? 1 : 0); }

// The bounds on a condition are [1, 1] if it surely holds, [0, 0] if it surely fails, and [0, 1] otherwise.
Interval truth(bool surely, bool possibly) { return {surely ? 1.0 : 0.0, possibly ? 1.0 : 0.0}; }
Interval opposite(Interval a) { return {1 - a.high, 1 - a.low}; }
Interval less(Interval a, Interval b) { return truth(a.high < b.low, a.low < b.high); }
Interval not_zero(Interval a) { return truth(!a.contains(0), a.low != 0 || a.high != 0); }
Interval unequal(Bounds b) { return not_zero({b[0].low - b[1].high, b[0].high - b[1].low}); }
Interval least(Interval a, Interval b) { return {std::min(a.low, b.low), std::min(a.high, b.high)}; }
Interval greatest(Interval a, Interval b) { return negated(least(negated(a), negated(b))); }

/// This stands for an infinite end of a domain, because not every compiler takes a double as a template argument.
constexpr int kUnbounded = 1000;

/// Makes the operation for a function that is monotone from `From` to `To`, and undefined beyond.
template <auto Function, int From = -kUnbounded, int To = kUnbounded>
FormulaOperation monotone(std::string_view name) {
  return {name, 1, [](Values v) { return Function(v[0]); },
          [](Bounds b) {
            const auto at = [](double v) {
              return Function(
                  std::clamp<double>(v, From == -kUnbounded ? -kInfinity : From, To == kUnbounded ? kInfinity : To));
            };
            return Interval::of({at(b[0].low), at(b[0].high)});
          }};
}

std::vector<FormulaOperation> operators() {
  return {
      {"+", 2, [](Values v) { return v[0] + v[1]; },
       [](Bounds b) {
         return Interval::of({b[0].low + b[1].low, b[0].high + b[1].high});
       }},
      {"-", 2, [](Values v) { return v[0] - v[1]; },
       [](Bounds b) {
         return Interval::of({b[0].low - b[1].high, b[0].high - b[1].low});
       }},
      {"-", 1, [](Values v) { return -v[0]; }, [](Bounds b) { return negated(b[0]); }},
      {"*", 2, [](Values v) { return v[0] * v[1]; }, [](Bounds b) { return product(b[0], b[1]); }},
      {"/", 2, [](Values v) { return v[0] / v[1]; }, [](Bounds b) { return product(b[0], reciprocal(b[1])); }},
      {"^", 2, [](Values v) { return v[1] == 2 ? v[0] * v[0] : std::pow(v[0], v[1]); },
       [](Bounds b) { return power(b[0], b[1]); }},
      {"%%", 2, [](Values v) { return modulo(v[0], v[1]); }, [](Bounds b) { return modulo(b[0], b[1]); }},
      {"<", 2, [](Values v) { return logical(v, v[0] < v[1]); }, [](Bounds b) { return less(b[0], b[1]); }},
      {">", 2, [](Values v) { return logical(v, v[0] > v[1]); }, [](Bounds b) { return less(b[1], b[0]); }},
      {"<=", 2, [](Values v) { return logical(v, v[0] <= v[1]); }, [](Bounds b) { return opposite(less(b[1], b[0])); }},
      {">=", 2, [](Values v) { return logical(v, v[0] >= v[1]); }, [](Bounds b) { return opposite(less(b[0], b[1])); }},
      {"==", 2, [](Values v) { return logical(v, v[0] == v[1]); }, [](Bounds b) { return opposite(unequal(b)); }},
      {"!=", 2, [](Values v) { return logical(v, v[0] != v[1]); }, unequal},
      {"&", 2, [](Values v) { return logical(v, v[0] != 0 && v[1] != 0); },
       [](Bounds b) { return least(not_zero(b[0]), not_zero(b[1])); }},
      {"|", 2, [](Values v) { return logical(v, v[0] != 0 || v[1] != 0); },
       [](Bounds b) { return greatest(not_zero(b[0]), not_zero(b[1])); }},
      {"!", 1, [](Values v) { return std::isnan(v[0]) ? kNaN : static_cast<double>(v[0] == 0); },
       [](Bounds b) { return opposite(not_zero(b[0])); }},
  };
}

std::vector<FormulaOperation> functions() {
  return {
      monotone<[](double v) { return std::exp(v); }>("exp"),
      monotone<[](double v) { return std::log(v); }, 0>("log"),
      monotone<[](double v) { return std::log2(v); }, 0>("log2"),
      monotone<[](double v) { return std::log10(v); }, 0>("log10"),
      monotone<[](double v) { return std::sqrt(v); }, 0>("sqrt"),
      monotone<[](double v) { return std::asin(v); }, -1, 1>("asin"),
      monotone<[](double v) { return std::acos(v); }, -1, 1>("acos"),
      monotone<[](double v) { return std::atan(v); }>("atan"),
      monotone<[](double v) { return std::sinh(v); }>("sinh"),
      monotone<[](double v) { return std::tanh(v); }>("tanh"),
      monotone<[](double v) { return std::floor(v); }>("floor"),
      monotone<[](double v) { return std::ceil(v); }>("ceiling"),
      monotone<[](double v) { return std::nearbyint(v); }>("round"),
      monotone<sign>("sign"),
      {"abs", 1, [](Values v) { return std::abs(v[0]); }, [](Bounds b) { return absolute(b[0]); }},
      {"cos", 1, [](Values v) { return std::cos(v[0]); }, [](Bounds b) { return cosine(b[0]); }},
      {"sin", 1, [](Values v) { return std::sin(v[0]); },
       [](Bounds b) {
         return cosine({b[0].low - pi / 2, b[0].high - pi / 2});
       }},
      {"tan", 1, [](Values v) { return std::tan(v[0]); },
       [](Bounds b) {
         return contains_phase(b[0], pi / 2, pi) ? Interval::everything()
                                                 : Interval::of({std::tan(b[0].low), std::tan(b[0].high)});
       }},
      {"cosh", 1, [](Values v) { return std::cosh(v[0]); },
       [](Bounds b) {
         return Interval{std::cosh(absolute(b[0]).low), std::cosh(absolute(b[0]).high)};
       }},
      {"atan2", 2, [](Values v) { return std::atan2(v[0], v[1]); }, [](Bounds b) { return angle(b[0], b[1]); }},
      {"min", 2, [](Values v) { return std::isnan(v[1]) ? kNaN : std::min(v[0], v[1]); },
       [](Bounds b) { return least(b[0], b[1]); }},
      {"max", 2, [](Values v) { return std::isnan(v[1]) ? kNaN : std::max(v[0], v[1]); },
       [](Bounds b) { return greatest(b[0], b[1]); }},
      {"ifelse", 3, [](Values v) { return std::isnan(v[0]) ? kNaN : (v[0] != 0 ? v[1] : v[2]); },
       [](Bounds b) {
         const Interval holds = not_zero(b[0]);
         if (holds.low == holds.high) return holds.low > 0 ? b[1] : b[2];
         return Interval::of({b[1].low, b[1].high, b[2].low, b[2].high});
       }},
  };
}

}  // namespace

std::span<const FormulaOperation> operations() {
  static const auto all = [] {
    auto list = operators();
    for (const FormulaOperation& function : functions()) list.push_back(function);
    for (const FormulaOperation& draw : random_draws()) list.push_back(draw);
    return list;
  }();
  return all;
}

}  // namespace marklab
