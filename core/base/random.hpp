#pragma once

// All random numbers come from keyed streams. Each piece of work derives a stream of its own with `child`, so no result
// depends on the number of threads or on the order of the work. Changing a child's label therefore changes results. A
// copy of a stream repeats the original's numbers.

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace marklab {

/// A counter-based (Philox) stream, which is also a Boost.Random engine. One thread at a time may draw from it.
class RandomStream {
 public:
  using result_type = std::uint64_t;

  explicit RandomStream(std::uint64_t seed) : key_{seed, 0} {}

  /// Returns an independent stream that depends only on this stream's identity and on the index or label, and never on
  /// what has been drawn.
  [[nodiscard]] RandomStream child(std::uint64_t index) const;
  [[nodiscard]] RandomStream child(std::string_view label) const;

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() {
    if (used_ == buffer_.size()) refill();
    return buffer_[used_++];
  }

  /// Returns a number from 0 up to, but not including, 1.
  double uniform();
  double normal();
  double exponential();
  void fill_normal(std::span<double> values);
  void shuffle(std::span<std::uint32_t> values);

  /// Returns 128 bits that identify the stream. For a labelled child, they can serve as a digest of the label.
  [[nodiscard]] std::array<std::uint64_t, 2> identity() const { return key_; }

 private:
  [[nodiscard]] RandomStream derive(std::uint64_t word, std::uint64_t domain) const;
  void refill();

  std::array<std::uint64_t, 2> key_;
  std::uint64_t counter_ = 0;
  std::array<std::uint64_t, 16> buffer_{};
  std::size_t used_ = buffer_.size();
};

}  // namespace marklab
