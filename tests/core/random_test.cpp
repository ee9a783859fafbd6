// Results files and published tables depend on every bit of the random streams. These tests hold the streams to what
// GCC 12, Boost 1.74 and the Random123 library drew, whichever compiler and libraries the build uses.

#include "core/base/random.hpp"

#include <bit>
#include <numeric>

#include "core/formula/formula.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

/// Returns an FNV-1a digest of 10,000 values. That many reach the rare branches of the samplers too.
template <class Draw>
std::uint64_t digest_of(const Draw& draw) {
  std::uint64_t digest = 0xcbf29ce484222325;
  for (int k = 0; k < 10'000; ++k) digest = std::rotl((digest ^ draw()) * 0x100000001b3, 29);
  return digest;
}

TEST_CASE("the stream of seed 0 starts with the known answer of Philox4x64-10", "[random]") {
  RandomStream stream(0);
  CHECK(stream() == 0x16554d9eca36314c);
  CHECK(stream() == 0xdb20fe9d672d0fdc);
  CHECK(stream() == 0xd7e772cee186176b);
  CHECK(stream() == 0x7e68b68aec7ba23b);
}

TEST_CASE("derived streams and shuffles stay the same, bit for bit", "[random]") {
  RandomStream stream = RandomStream(2025).child("a label of several words").child(7);
  CHECK(digest_of([&] { return stream(); }) == 0x5b9b4a3c07e6db16);
  std::vector<std::uint32_t> order(10'000);
  std::iota(order.begin(), order.end(), 0);
  stream.shuffle(order);
  auto next = order.begin();
  CHECK(digest_of([&] { return *next++; }) == 0xf9da85bd07e6d1e8);
}

TEST_CASE("each distribution draws the same values, bit for bit", "[random]") {
  // Boost has one method for small means or shapes and another for large ones.
  const std::map<std::string, std::uint64_t> digests{
      {"uniform(0, 1)", 0x6f5851d870b41ca8},      {"normal(0, 1)", 0x189476ab11131100},
      {"exponential(1)", 0x3ba83f84b68a0540},     {"gamma(0.5, 1)", 0xb9674bd23718fca8},
      {"gamma(3, 1)", 0x836e087b47f8a3b3},        {"poisson(3)", 0x922c88baffb26c22},
      {"poisson(200)", 0x8871ff11fab2f7d7},       {"binomial(10, 0.3)", 0x52d9cc35e67027fa},
      {"binomial(1000, 0.7)", 0x83c861fa6e641d92}};
  for (const auto& entry : digests) {
    const Formula formula(entry.first, {.random = true});
    RandomStream stream(1);
    CAPTURE(entry.first);
    CHECK(digest_of([&] { return std::bit_cast<std::uint64_t>(formula({}, &stream)); }) == entry.second);
  }
}

}  // namespace
}  // namespace marklab
