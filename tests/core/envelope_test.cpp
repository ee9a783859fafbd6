#include <numeric>

#include "core/choices.hpp"
#include "core/engine/simd/kernels.hpp"
#include "core/envelope/envelope.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

/// Random walks. Rounding them to `step` makes ties, and `push` lifts the observed one.
CurveSet<float> walks(std::size_t rows, std::size_t curves, double step, double push, RandomStream stream) {
  CurveSet<float> set(rows, curves);
  for (std::size_t k = 0; k < curves; ++k) {
    double value = stream.normal();
    for (std::size_t row = 0; row < rows; ++row) {
      value = 0.9 * value + 0.44 * stream.normal();
      set.row(row)[k] = static_cast<float>(step * std::round((value + (k == 0 ? push : 0)) / step));
    }
  }
  return set;
}

/// Each curve's p-value, from all of its ranks.
std::vector<double> p_values_by_full_sort(const CurveSet<float>& set, const EnvelopePlan& settings) {
  const auto count = static_cast<double>(set.curves());
  std::vector<std::vector<double>> ranks(set.curves());
  for (std::size_t row = 0; row < set.rows(); ++row) {
    std::vector<float> sorted(set.row(row).begin(), set.row(row).end());
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t k = 0; k < set.curves(); ++k) {
      const auto tied = std::equal_range(sorted.begin(), sorted.end(), set.row(row)[k]);
      const double up = static_cast<double>((tied.first - sorted.begin()) + (tied.second - sorted.begin()) + 1) / 2;
      const double down = count + 1 - up;
      ranks[k].push_back(settings.alternative == Alternative::kTwoSided
                             ? std::min(up, down)
                             : (settings.alternative == Alternative::kLess ? up : down));
    }
  }
  for (auto& curve : ranks) {
    std::sort(curve.begin(), curve.end());
    if (settings.type == "rank") curve.resize(1);
  }
  auto order = ranks;
  std::sort(order.begin(), order.end());
  std::vector<double> p(ranks.size());
  for (std::size_t k = 0; k < p.size(); ++k) {
    p[k] = static_cast<double>(std::upper_bound(order.begin(), order.end(), ranks[k]) - order.begin()) / count;
  }
  return p;
}

template <class T>
Envelope envelope_of(const CurveSet<T>& set, const EnvelopePlan& settings, bool always_band = true) {
  std::vector<std::size_t> rows(set.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const std::vector<double> r(rows.begin(), rows.end());
  return global_envelope(set, settings, {rows, r}, always_band);
}

TEST_CASE("the fast ERL equals a plain full sort, ties included", "[envelope]") {
  const std::string instructions = GENERATE(from_range(simd::instruction_sets()));
  simd::use_instruction_set(instructions);
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(instructions, seed);
    RandomStream stream(seed);
    const std::size_t curves = seed % 11 == 0 ? 1001 : 20 + stream() % 200;
    const auto set = walks(1 + stream() % 40, curves, std::array{1e-6, 0.1, 1.0, 4.0, 100.0}[seed % 5],
                           3 * stream.normal() * stream.uniform(), stream);
    EnvelopePlan settings{"erl", static_cast<Alternative>(seed % 3), seed % 7 == 0 ? 0.3 : 0.05};
    const auto p = p_values_by_full_sort(set, settings);
    const Envelope envelope = envelope_of(set, settings);
    REQUIRE(envelope.p_value == p[0]);
    REQUIRE(envelope.rejected == (p[0] <= settings.alpha));

    const Envelope decision = envelope_of(set, settings, false);
    REQUIRE(decision.p_value == p[0]);
    REQUIRE(decision.departures.size() == envelope.departures.size());

    std::vector<int> expected(set.rows());
    for (std::size_t row = 0; row < set.rows(); ++row) {
      double lower = kInfinity;
      double upper = -kInfinity;
      for (std::size_t k = 0; k < curves; ++k) {
        if (p[k] <= settings.alpha) continue;
        lower = std::min<double>(lower, set.row(row)[k]);
        upper = std::max<double>(upper, set.row(row)[k]);
      }
      if (settings.alternative != Alternative::kGreater) REQUIRE(envelope.lower[row] == lower);
      if (settings.alternative != Alternative::kLess) REQUIRE(envelope.upper[row] == upper);
      expected[row] = set.row(row)[0] > envelope.upper[row] ? 1 : (set.row(row)[0] < envelope.lower[row] ? -1 : 0);
    }
    std::vector<int> sides(set.rows());
    for (const Departure& run : envelope.departures)
      std::fill(sides.data() + run.first, sides.data() + run.last + 1, run.above ? 1 : -1);
    REQUIRE(sides == expected);

    settings.type = "rank";
    REQUIRE(envelope_of(set, settings).p_value == p_values_by_full_sort(set, settings)[0]);
  }
  simd::use_instruction_set(simd::instruction_sets()[0]);
}

TEST_CASE("parallel curves give the envelopes that can be worked out by hand", "[envelope]") {
  // The observed curve is 100, and the others are 1 to 19.
  CurveSet<double> set(2, 20);
  for (std::size_t k = 0; k < 40; ++k) set.row(k / 20)[k % 20] = k % 20 == 0 ? 100 : static_cast<double>(k % 20);
  for (const char* type : {"erl", "rank", "area", "st", "qdir", "mad", "integral"}) {
    const Envelope envelope = envelope_of(set, {type, Alternative::kGreater, 0.05});
    CHECK(envelope.p_value == 0.05);
    const bool has_band = entry_named(envelope_types(), type).has_band;
    CHECK((has_band ? envelope.upper[1] == Approx(19) : std::isnan(envelope.upper[1])));
    CHECK(envelope.central[1] == Approx(14.5));
    CHECK(envelope.departures.size() == (has_band ? 1 : 0));
    CHECK(envelope_of(set, {type, Alternative::kLess, 0.05}).p_value == 1);
  }
  CHECK(envelope_of(set, {"erl"}).p_value == 0.1);  // The lowest curve is as extreme.
  CHECK(envelope_of(set, {"st"}).lower[0] == Approx(1));
  CHECK(refuses([&] { return envelope_of(set, {.alpha = 0.01}); }, "Use at least 99"));
}

TEST_CASE("of exchangeable curves, every envelope rejects exactly the share alpha", "[envelope]") {
  const char* type = GENERATE("area", "st", "qdir");
  auto set = walks(30, 60, 1e-6, 0, RandomStream(8));
  int rejected = 0;
  for (std::size_t turn = 0; turn < set.curves(); ++turn) {
    for (std::size_t row = 0; row < set.rows(); ++row)
      std::rotate(set.row(row).begin(), set.row(row).begin() + 1, set.row(row).end());
    const Envelope envelope = envelope_of(set, {type, Alternative::kTwoSided, 0.1});
    CHECK(envelope.rejected == !envelope.departures.empty());
    rejected += envelope.rejected ? 1 : 0;
  }
  CHECK(rejected == 6);
}

}  // namespace
}  // namespace marklab
