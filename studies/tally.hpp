#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "studies/design.hpp"

namespace marklab {

/// The replicates in which two rates were both tested, and those in which only one of them rejected.
struct PairedTally {
  std::optional<std::size_t> other;
  std::uint64_t both = 0;
  std::uint64_t only_this = 0;
  std::uint64_t only_other = 0;
};

/// How stored p-values are read.
struct Reading {
  std::optional<double> alpha;  ///< In place of the study's.
  std::string versus;           ///< The variant that the others are set against; by default the first.
};

/// Counts for one rate. They are whole numbers, so no order of adding can change a digit of the summary.
struct RateTally {
  static constexpr std::size_t kPValueBins = 100;

  std::uint64_t tested = 0;
  std::uint64_t failed = 0;
  std::uint64_t rejected = 0;
  std::map<std::string, std::uint64_t> failures;

  PairedTally twin;                       ///< For an inhomogeneous rate, with the homogeneous one.
  PairedTally variant;                    ///< With the like rate of the variant that the others are set against.
  std::vector<std::int32_t> above_steps;  ///< Changes from one distance to the next in the count of departures.
  std::vector<std::int32_t> below_steps;
  std::array<std::uint32_t, kPValueBins> p_values{};  ///< Bin k holds those above k / 100, up to (k + 1) / 100.

  /// At each distance, the share of tested replicates that depart on this side.
  [[nodiscard]] std::vector<double> departure_shares(bool above) const;
};

/// Which replicates of a study are done, and what they add up to.
class Tally {
 public:
  explicit Tally(Design design, const Reading& reading = {});

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<RateTally>& rates() const { return rates_; }
  [[nodiscard]] std::uint64_t done() const { return done_count_; }
  [[nodiscard]] bool complete() const { return done_count_ == design_.planned(); }
  [[nodiscard]] bool has(std::size_t cell, std::uint32_t replicate) const { return done_[index(cell, replicate)]; }

  [[nodiscard]] bool has_a_test() const;

  /// False, and no change, for a replicate that has been counted. One that lacks tests is not done.
  bool add(const Record& record);

  /// A line for each of the first few cells that lack replicates, naming them.
  [[nodiscard]] std::vector<std::string> describe_missing() const;

 private:
  [[nodiscard]] std::size_t index(std::size_t cell, std::uint32_t replicate) const {
    return cell * design_.replicates + replicate - 1;
  }

  Design design_;
  std::vector<RateTally> rates_;
  std::vector<bool> counted_;
  std::vector<bool> done_;
  std::optional<double> alpha_;
  std::uint64_t done_count_ = 0;
};

/// Refuses results in which every test failed, with the commonest reason.
void require_a_test(const Tally& tally);

/// "1-3, 7, 10-12", cut short if there are many runs.
std::string describe_numbers(std::uint32_t last, const std::function<bool(std::uint32_t)>& included);

}  // namespace marklab
