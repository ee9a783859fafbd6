#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

namespace marklab {

/// A counter-based (Philox) stream, usable as a Boost.Random engine. A child stream depends on its parent's
/// identity and its own label alone, never on what has been drawn, so work can be split in any way.
class RandomStream {
 public:
  using result_type = std::uint64_t;

  explicit RandomStream(std::uint64_t seed) : key_{seed, 0} {}

  [[nodiscard]] RandomStream child(std::uint64_t index) const;
  [[nodiscard]] RandomStream child(std::string_view label) const;

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }
  result_type operator()() {
    if (used_ == buffer_.size()) refill();
    return buffer_[used_++];
  }

  double uniform();  ///< In [0, 1).
  double normal();
  double exponential();
  void fill_normal(std::span<double> values);
  void shuffle(std::span<std::uint32_t> values);

  /// 128 bits that identify the stream; for a labelled child, a digest of the label.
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
