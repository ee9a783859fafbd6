#include "core/formula/draws.hpp"

#include <boost/random/binomial_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

namespace marklab {
namespace {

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
  if (!(v[0] >= 0 && v[0] <= kLargestCount && v[0] == std::floor(v[0]) && v[1] >= 0 && v[1] <= 1)) return kNaN;
  if (v[1] == 0 || v[1] == 1) return v[0] * v[1];
  return static_cast<double>(
      boost::random::binomial_distribution<std::int64_t>(static_cast<std::int64_t>(v[0]), v[1])(stream));
}

/// By logarithms, since gamma draws of a small shape can both be 0.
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

FormulaOperation drawn(std::string_view name, std::size_t arguments, double (*draw)(const double*, RandomStream&)) {
  return {name, arguments, nullptr, nullptr, draw};
}

}  // namespace

std::vector<FormulaOperation> random_draws() {
  return {drawn("uniform", 2,
                [](const double* v, RandomStream& stream) {
                  return v[0] + (v[0] <= v[1] ? v[1] - v[0] : kNaN) * stream.uniform();
                }),
          drawn("normal", 2, draw_normal),
          drawn("lognormal", 2, [](const double* v, RandomStream& stream) { return std::exp(draw_normal(v, stream)); }),
          drawn("exponential", 1,
                [](const double* v, RandomStream& stream) {
                  return is_positive(v[0]) ? stream.exponential() / v[0] : kNaN;
                }),
          drawn("gamma", 2, [](const double* v, RandomStream& stream) { return draw_gamma(v[0], v[1], stream); }),
          drawn("beta", 2, draw_beta),
          drawn("student", 1, draw_student),
          drawn("poisson", 1, [](const double* v, RandomStream& stream) { return draw_poisson(v[0], stream); }),
          drawn("binomial", 2, draw_binomial),
          drawn("negative_binomial", 2, [](const double* v, RandomStream& stream) {
            return v[0] >= 0 ? draw_poisson(v[0] * draw_gamma(v[1], v[1], stream), stream) : kNaN;
          })};
}

}  // namespace marklab
