#include "core/formula/draws.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

namespace marklab {
namespace {

/// The largest Poisson mean or number of trials. A double holds whole numbers exactly only up to about 9e15.
constexpr double kLargestCount = 1e15;

bool is_positive(double value) { return value > 0 && value < kInfinity; }

double draw_poisson(double expected, RandomStream& stream) {
  if (!(expected > 0 && expected <= kLargestCount)) return expected == 0 ? 0 : kNaN;
  return static_cast<double>(boost::random::poisson_distribution<std::int64_t>(expected)(stream));
}

double draw_gamma(double shape, double rate, RandomStream& stream) {
  return is_positive(shape) && is_positive(rate) ? boost::random::gamma_distribution<double>(shape)(stream) / rate
                                                 : kNaN;
}

double draw_binomial(const double* v, RandomStream& stream) {
  const double trials = v[0];
  const double chance = v[1];
  if (!(trials >= 0 && trials <= kLargestCount && trials == std::floor(trials) && chance >= 0 && chance <= 1))
    return kNaN;
  if (chance == 0 || chance == 1) return trials * chance;
  return static_cast<double>(
      boost::random::binomial_distribution<std::int64_t>(static_cast<std::int64_t>(trials), chance)(stream));
}

/// A beta draw is X / (X + Y) for two gamma draws. They are taken as logarithms, because with small shapes both could
/// round to 0.
double draw_beta(const double* v, RandomStream& stream) {
  if (!is_positive(v[0]) || !is_positive(v[1])) return kNaN;
  const auto log_gamma = [&](double shape) {
    const double larger = std::log(draw_gamma(shape + 1, 1, stream));
    return larger - stream.exponential() / shape;
  };
  const double first = log_gamma(v[0]);
  return 1 / (1 + std::exp(log_gamma(v[1]) - first));
}

double draw_normal(const double* v, RandomStream& stream) { return v[0] + (v[1] >= 0 ? v[1] : kNaN) * stream.normal(); }

double draw_student(const double* v, RandomStream& stream) {
  const double top = stream.normal();
  return top / std::sqrt(draw_gamma(v[0] / 2, v[0] / 2, stream));
}

FormulaOperation random_operation(std::string_view name, std::size_t arguments,
                                  double (*draw)(const double*, RandomStream&)) {
  return {.name = name, .arguments = arguments, .draw = draw};
}

}  // namespace

std::vector<FormulaOperation> random_draws() {
  return {
      random_operation("uniform", 2,
                       [](const double* v, RandomStream& stream) {
                         return v[0] + (v[0] <= v[1] ? v[1] - v[0] : kNaN) * stream.uniform();
                       }),
      random_operation("normal", 2, draw_normal),
      random_operation("lognormal", 2,
                       [](const double* v, RandomStream& stream) { return std::exp(draw_normal(v, stream)); }),
      random_operation(
          "exponential", 1,
          [](const double* v, RandomStream& stream) { return is_positive(v[0]) ? stream.exponential() / v[0] : kNaN; }),
      random_operation("gamma", 2,
                       [](const double* v, RandomStream& stream) { return draw_gamma(v[0], v[1], stream); }),
      random_operation("beta", 2, draw_beta),
      random_operation("student", 1, draw_student),
      random_operation("poisson", 1, [](const double* v, RandomStream& stream) { return draw_poisson(v[0], stream); }),
      random_operation("binomial", 2, draw_binomial),
      random_operation("negative_binomial", 2, [](const double* v, RandomStream& stream) {
        return v[0] >= 0 ? draw_poisson(v[0] * draw_gamma(v[1], v[1], stream), stream) : kNaN;
      })};
}

}  // namespace marklab
