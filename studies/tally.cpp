#include "studies/tally.hpp"

#include <utility>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// A p-value is often exactly a level or the edge of a bin. This relative margin keeps rounding from pushing it over.
constexpr double kPValueRounding = 1e-12;

/// Returns the rate of `variant`, in the same cell and with the same measure, that is most like `rate`. The same
/// statistic counts for more than the same weighting, and the first rate wins a tie. Returns nothing if the variant
/// tests no such rate.
std::optional<std::size_t> counterpart(const Design& design, const Rate& rate, const std::string& variant) {
  const Cell& cell = design.cells[rate.cell];
  std::optional<std::size_t> best;
  std::pair<bool, bool> closest;
  for (std::size_t k = cell.first_rate; k < cell.first_rate + cell.rate_count; ++k) {
    const Rate& other = design.rates[k];
    if (other.variant != variant || other.measure != rate.measure || !other.is_test()) continue;
    const std::pair likeness{other.statistic == rate.statistic, other.weighting == rate.weighting};
    if (!best || likeness > closest) std::tie(best, closest) = std::pair(k, likeness);
  }
  return best;
}

bool is_tested(const TestRecord& test) { return test.is_done && test.failure.empty(); }

void count_test(const TestRecord& test, const Rate& about, bool rejected, RateTally& rate) {
  if (!test.is_done) return;
  if (!test.failure.empty()) {
    ++rate.failed;
    ++rate.failures[test.failure];
    return;
  }
  ++rate.tested;
  if (!about.is_test()) return;
  if (!(test.p_value >= 0 && test.p_value <= 1)) fail("a stored p-value is out of range");
  rate.rejected += rejected ? 1 : 0;
  ++rate.p_values[static_cast<std::size_t>(test.p_value * RateTally::kPValueBins * (1 - kPValueRounding))];
  for (const Departure& run : test.departures) {
    auto& changes = run.above ? rate.above_changes : rate.below_changes;
    if (run.first > run.last || run.last + 1 >= changes.size()) fail("a stored departure is out of range");
    ++changes[run.first];
    --changes[run.last + 1];
  }
}

}  // namespace

std::vector<double> RateTally::departure_shares(bool above) const {
  const auto& changes = above ? above_changes : below_changes;
  std::vector<double> shares;
  double count = 0;
  for (std::size_t k = 0; k + 1 < changes.size(); ++k) {
    count += changes[k];
    shares.push_back(tested > 0 ? count / static_cast<double>(tested) : kNaN);
  }
  return shares;
}

Tally::Tally(Design design, const SummaryChoices& reading)
    : design_(std::move(design)),
      rates_(design_.rates.size()),
      counted_(design_.planned()),
      done_(design_.planned()),
      alpha_(reading.alpha) {
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    Rate& rate = design_.rates[k];
    rates_[k].above_changes.resize(rate.r_count + 1);
    rates_[k].below_changes.resize(rate.r_count + 1);
    if (!rate.is_test()) continue;
    // A published rate holds only at the study's own level.
    if (alpha_ && std::exchange(rate.alpha, *alpha_) != *alpha_) rate.published = -1;
    // The two weightings of a test are neighbours in the list of rates, in either order. For k = 0, k - 1 wraps around
    // and is skipped.
    for (const std::size_t next : {k - 1, k + 1}) {
      if (rate.weighting != "inhomogeneous" || next >= rates_.size()) continue;
      const Rate& other = design_.rates[next];
      if (std::tie(other.cell, other.variant, other.measure, other.statistic) ==
          std::tie(rate.cell, rate.variant, rate.measure, rate.statistic))
        rates_[k].twin.other = next;
    }
    const std::string& versus =
        reading.versus.empty() ? design_.rates[design_.cells[rate.cell].first_rate].variant : reading.versus;
    if (rate.variant != versus) rates_[k].variant.other = counterpart(design_, rate, versus);
  }
}

bool Tally::add(const Record& record) {
  if (record.cell >= design_.cells.size() || record.replicate < 1 || record.replicate > design_.replicates ||
      record.tests.size() != design_.cells[record.cell].rate_count) {
    fail("a stored replicate does not fit the study's design");
  }
  const std::size_t place = index(record.cell, record.replicate);
  if (!done_[place] && record.is_complete()) {
    done_[place] = true;
    ++done_count_;
  }
  if (counted_[place]) return false;
  counted_[place] = true;
  const auto rejects = [&](const TestRecord& test) {
    return alpha_ ? test.p_value <= *alpha_ * (1 + kPValueRounding) : test.rejected;
  };
  const std::size_t first = design_.cells[record.cell].first_rate;
  for (std::size_t k = 0; k < record.tests.size(); ++k) {
    const TestRecord& test = record.tests[k];
    RateTally& rate = rates_[first + k];
    count_test(test, design_.rates[first + k], rejects(test), rate);
    for (PairedTally* pair : {&rate.twin, &rate.variant}) {
      if (!pair->other || !is_tested(test)) continue;
      const TestRecord& other = record.tests.at(*pair->other - first);
      if (!is_tested(other)) continue;
      ++pair->both;
      pair->only_this += rejects(test) && !rejects(other) ? 1 : 0;
      pair->only_other += rejects(other) && !rejects(test) ? 1 : 0;
    }
  }
  return true;
}

std::vector<std::string> Tally::describe_missing() const {
  // A study may have thousands of cells, and the message should fit on a screen.
  constexpr std::size_t kMostLines = 8;
  std::vector<std::string> lines;
  std::size_t lacking = 0;
  for (std::size_t cell = 0; cell < design_.cells.size(); ++cell) {
    const std::string numbers = describe_numbers(design_.replicates, [&](std::uint32_t k) { return !has(cell, k); });
    if (numbers.empty() || ++lacking > kMostLines) continue;
    lines.push_back(fmt::format("{}: missing replicates {}", design_.label(design_.cells[cell]), numbers));
  }
  if (lacking > kMostLines)
    lines.push_back(fmt::format("and replicates of {} more", counted(lacking - kMostLines, "cell")));
  return lines;
}

bool Tally::has_a_test() const {
  return std::any_of(rates_.begin(), rates_.end(), [](const RateTally& rate) { return rate.tested > 0; });
}

void require_a_test(const Tally& tally) {
  if (tally.has_a_test() || tally.done() == 0) return;
  std::map<std::string, std::uint64_t> reasons;
  std::uint64_t failed = 0;
  for (const RateTally& rate : tally.rates()) {
    failed += rate.failed;
    for (const auto& [reason, count] : rate.failures) reasons[reason] += count;
  }
  const auto commonest = std::max_element(reasons.begin(), reasons.end(),
                                          [](const auto& a, const auto& b) { return a.second < b.second; });
  fail("no test could be made: every one failed. The commonest reason ({} of {}): {}", commonest->second, failed,
       commonest->first);
}

std::string describe_numbers(std::uint32_t last, const std::function<bool(std::uint32_t)>& included) {
  constexpr std::size_t kMostRanges = 12;  // About this many fit on a line.
  std::vector<std::string> runs;
  for (std::uint32_t k = 1; k <= last; ++k) {
    if (!included(k)) continue;
    if (runs.size() == kMostRanges) return join(runs) + ", …";
    const std::uint32_t first = k;
    while (k < last && included(k + 1)) ++k;
    runs.push_back(first == k ? std::to_string(k) : fmt::format("{}-{}", first, k));
  }
  return join(runs);
}

}  // namespace marklab
