#include "core/base/random.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <utility>

namespace marklab {
namespace {

/// The ranges of the indices from one word must multiply to well under 2^64, or rejections become common. Five ranges
/// of about this size multiply to 2^55. While more values are left, a word gives only two indices.
constexpr std::uint64_t kMostValuesForFivePicks = 1U << 11U;

__extension__ using Wide = unsigned __int128;

// The second word of Philox's counter says what the output is for, so that draws and derived keys never coincide.
enum Domain : std::uint64_t { kDraw, kIndex, kLabelLength, kLabelBytes };

/// Returns the four random words that Philox4x64-10 gives for a counter and a key. The generator and its constants are
/// from Salmon, Moraes, Dror and Shaw (2011), "Parallel random numbers: as easy as 1, 2, 3". It is written out here
/// because conda-forge has no library that provides it.
inline std::array<std::uint64_t, 4> philox(std::array<std::uint64_t, 4> words, std::array<std::uint64_t, 2> key) {
  constexpr int kRounds = 10;
  constexpr std::array<std::uint64_t, 2> kMultipliers{0xD2E7470EE14C6C93, 0xCA5A826395121157};
  constexpr std::array<std::uint64_t, 2> kKeySteps{0x9E3779B97F4A7C15, 0xBB67AE8584CAA73B};
#pragma GCC unroll 10
  for (int round = 0; round < kRounds; ++round) {
    const Wide first = Wide{kMultipliers[0]} * words[0];
    const Wide second = Wide{kMultipliers[1]} * words[2];
    words = {static_cast<std::uint64_t>(second >> 64U) ^ words[1] ^ key[0], static_cast<std::uint64_t>(second),
             static_cast<std::uint64_t>(first >> 64U) ^ words[3] ^ key[1], static_cast<std::uint64_t>(first)};
    key = {key[0] + kKeySteps[0], key[1] + kKeySteps[1]};
  }
  return words;
}

}  // namespace

RandomStream RandomStream::derive(std::uint64_t word, std::uint64_t domain) const {
  const auto bits = philox({word, domain, 0, 0}, key_);
  RandomStream stream(0);
  stream.key_ = {bits[0], bits[1]};
  return stream;
}

RandomStream RandomStream::child(std::uint64_t index) const { return derive(index, kIndex); }

RandomStream RandomStream::child(std::string_view label) const {
  RandomStream stream = derive(label.size(), kLabelLength);
  for (std::size_t start = 0; start < label.size(); start += 8) {
    std::uint64_t word = 0;
    for (const char byte : label.substr(start, 8)) word = (word << 8U) | static_cast<unsigned char>(byte);
    stream = stream.derive(word, kLabelBytes);
  }
  return stream;
}

void RandomStream::refill() {
  for (std::size_t start = 0; start < buffer_.size(); start += 4) {
    const auto bits = philox({counter_++, kDraw, 0, 0}, key_);
    // The words are copied one by one. std::copy would read two at once just after they were written separately, which
    // stalls the processor.
    for (std::size_t k = 0; k < 4; ++k) buffer_[start + k] = bits[k];
  }
  used_ = 0;
}

// The top 53 bits of a word fill a double's mantissa.
double RandomStream::uniform() { return static_cast<double>((*this)() >> 11U) * 0x1p-53; }

double RandomStream::normal() { return boost::random::normal_distribution<double>()(*this); }

double RandomStream::exponential() { return boost::random::exponential_distribution<double>()(*this); }

void RandomStream::fill_normal(std::span<double> values) {
  boost::random::normal_distribution<double> distribution;
  for (double& value : values) value = distribution(*this);
}

// This is the Fisher-Yates shuffle. It takes several indices from one random word, as the digits of a mixed-radix
// number. Lemire's rejection step, which is rarely taken, keeps every order exactly as likely as any other.
void RandomStream::shuffle(std::span<std::uint32_t> values) {
  std::uint64_t left = values.size();
  const auto swap_in_batches = [&]<std::size_t Batch>(std::uint64_t down_to) {
    for (; left >= down_to + Batch; left -= Batch) {
      std::array<std::uint64_t, Batch> picks{};
      for (bool accepted = false; !accepted;) {
        std::uint64_t rest = (*this)();
        std::uint64_t range = 1;
        for (std::size_t k = 0; k < Batch; ++k) {
          const Wide product = Wide{rest} * (left - k);
          picks[k] = static_cast<std::uint64_t>(product >> 64U);
          rest = static_cast<std::uint64_t>(product);
          range *= left - k;
        }
        accepted = rest >= range || rest >= (0 - range) % range;
      }
      for (std::size_t k = 0; k < Batch; ++k) std::swap(values[left - 1 - k], values[picks[k]]);
    }
  };
  swap_in_batches.operator()<2>(kMostValuesForFivePicks);
  swap_in_batches.operator()<5>(1);
  swap_in_batches.operator()<1>(1);
}

}  // namespace marklab
