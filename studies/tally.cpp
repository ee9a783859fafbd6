#include "studies/tally.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

void count_test(const TestRecord& test, RateTally& rate) {
  if (!test.failure.empty()) {
    ++rate.failed;
    ++rate.failures[test.failure];
    return;
  }
  if (!(test.p_value > 0 && test.p_value <= 1)) fail("a stored p-value is out of range");
  ++rate.tested;
  rate.rejected += test.rejected ? 1 : 0;
  ++rate.p_values[static_cast<std::size_t>(test.p_value * RateTally::kPValueBins * (1 - 1e-12))];
  for (const Departure& run : test.departures) {
    auto& steps = run.above ? rate.above_steps : rate.below_steps;
    if (run.first > run.last || run.last + 1 >= steps.size()) fail("a stored departure is out of range");
    ++steps[run.first];
    --steps[run.last + 1];
  }
}

}  // namespace

std::vector<double> RateTally::departure_shares(bool above) const {
  const auto& steps = above ? above_steps : below_steps;
  std::vector<double> shares;
  double count = 0;
  for (std::size_t k = 0; k + 1 < steps.size(); ++k) {
    count += steps[k];
    shares.push_back(tested > 0 ? count / static_cast<double>(tested) : kNaN);
  }
  return shares;
}

Tally::Tally(Design design) : design_(std::move(design)), rates_(design_.rates.size()), done_(design_.planned()) {
  for (std::size_t k = 0; k < rates_.size(); ++k) {
    rates_[k].above_steps.resize(design_.rates[k].r_count + 1);
    rates_[k].below_steps.resize(design_.rates[k].r_count + 1);
  }
}

bool Tally::add(const Record& record) {
  if (record.cell >= design_.cells.size() || record.replicate < 1 || record.replicate > design_.replicates ||
      record.tests.size() != design_.cells[record.cell].rate_count) {
    fail("a stored replicate does not fit the study's design");
  }
  if (has(record.cell, record.replicate)) return false;
  done_[index(record.cell, record.replicate)] = true;
  ++done_count_;
  const std::size_t first = design_.cells[record.cell].first_rate;
  for (std::size_t k = 0; k < record.tests.size(); ++k) {
    count_test(record.tests[k], rates_[first + k]);
    if (k == 0) continue;
    // Twins stand side by side, in either order.
    const Rate& before = design_.rates[first + k - 1];
    const Rate& here = design_.rates[first + k];
    if (before.variant != here.variant || before.measure != here.measure || before.statistic != here.statistic)
      continue;
    const std::size_t own = here.weighting == "inhomogeneous" ? k : k - 1;
    const TestRecord& test = record.tests[own];
    const TestRecord& twin = record.tests[2 * k - 1 - own];
    if (!test.failure.empty() || !twin.failure.empty()) continue;
    RateTally& rate = rates_[first + own];
    ++rate.paired;
    rate.only_this += test.rejected && !twin.rejected ? 1 : 0;
    rate.only_twin += twin.rejected && !test.rejected ? 1 : 0;
  }
  return true;
}

std::vector<std::string> Tally::describe_missing() const {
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
  std::vector<std::string> runs;
  for (std::uint32_t k = 1; k <= last; ++k) {
    if (!included(k)) continue;
    if (runs.size() == 12) return join(runs) + ", …";
    const std::uint32_t first = k;
    while (k < last && included(k + 1)) ++k;
    runs.push_back(first == k ? std::to_string(k) : fmt::format("{}-{}", first, k));
  }
  return join(runs);
}

}  // namespace marklab
