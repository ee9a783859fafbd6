#pragma once

// A tally adds up the records of a study: which replicates are done, and how often each test rejected. It holds only
// whole numbers, so the order in which records are added cannot change a digit of the summary.

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "studies/design.hpp"

namespace marklab {

/// Compares a rate with another rate of its cell, replicate by replicate. It counts the replicates in which both were
/// tested, and among them the replicates in which only this rate or only the other rate rejected.
struct PairedTally {
  std::optional<std::size_t> other;  ///< This indexes the design's rates, if there is a rate to compare with.
  std::uint64_t both = 0;
  std::uint64_t only_this = 0;
  std::uint64_t only_other = 0;
};

/// The choices that a user can still make when stored results are summarised.
struct SummaryChoices {
  std::optional<double> alpha;  ///< If this is set, it replaces the study's significance level.
  std::string versus;           ///< The other variants are compared with this one. Empty means the first variant.
};

/// The counts for one rate.
struct RateTally {
  /// With bins of 0.01, the plotted distribution of p-values is exact at the usual levels.
  static constexpr std::size_t kPValueBins = 100;

  std::uint64_t tested = 0;
  std::uint64_t failed = 0;
  std::uint64_t rejected = 0;
  std::map<std::string, std::uint64_t> failures;  ///< Counts the failed tests by their reason.

  PairedTally twin;     ///< Compares an inhomogeneous rate with the homogeneous rate of the same test.
  PairedTally variant;  ///< Compares the rate with the most similar rate of the variant SummaryChoices::versus.

  /// Element k is the number of curves above the envelope at distance k, less that number at distance k - 1. A
  /// departure of any length thus changes only two elements. `below_changes` is the same for the other side.
  std::vector<std::int32_t> above_changes;
  std::vector<std::int32_t> below_changes;

  /// Bin k counts the p-values above k / 100, up to and including (k + 1) / 100.
  std::array<std::uint32_t, kPValueBins> p_values{};

  /// Returns, for each distance, the share of tested replicates whose curve is above the envelope, or else below it.
  /// The shares are NaN if nothing was tested.
  [[nodiscard]] std::vector<double> departure_shares(bool above) const;
};

/// Which replicates of a study are done, and what they add up to.
class Tally {
 public:
  explicit Tally(Design design, const SummaryChoices& reading = {});

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<RateTally>& rates() const { return rates_; }
  [[nodiscard]] std::uint64_t done() const { return done_count_; }
  [[nodiscard]] bool complete() const { return done_count_ == design_.planned(); }
  [[nodiscard]] bool has(std::size_t cell, std::uint32_t replicate) const { return done_[index(cell, replicate)]; }

  /// Returns whether any test was made without failing.
  [[nodiscard]] bool has_a_test() const;

  /// Counts a record's tests, and returns true. If a record of that replicate was counted before, it counts no tests
  /// and returns false. A replicate is done once a record with all its tests has been added. Throws InputError if the
  /// record does not fit the design.
  bool add(const Record& record);

  /// Returns a line for each of the first few cells that lack replicates, with the numbers of those replicates.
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

/// Throws InputError, with the commonest reason, if some replicates are done and every test in them failed.
void require_a_test(const Tally& tally);

/// Lists the numbers from 1 to `last` that are included, as in "1-3, 7, 10-12". A long list ends with "…".
std::string describe_numbers(std::uint32_t last, const std::function<bool(std::uint32_t)>& included);

}  // namespace marklab
