#include "inference/pooled/pooled_screen.hpp"

#include <algorithm>
#include <utility>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/spelling.hpp"
#include "inference/adjustment.hpp"
#include "inference/diagnostics.hpp"
#include "inference/pooled/dominant_marks.hpp"
#include "inference/pooled/mark_blocks.hpp"
#include "inference/pooled/pooled_null.hpp"

namespace marklab {
namespace {

std::size_t default_shuffles(std::size_t marks) {
  // With more than 20 shuffles of each, a single patterned mark among any number can be found at a rate of 5%. With one
  // less than a multiple of 20, that rate holds even if all marks are copies of one.
  constexpr std::size_t kStep = 20;
  constexpr std::size_t kLeastSteps = 2;
  constexpr std::size_t kMostSteps = 50;
  // A small panel gets more, so that it has about this many together.
  constexpr std::size_t kShufflesTogether = 7200;
  return kStep * std::clamp(kShufflesTogether / kStep / std::max<std::size_t>(marks, 1), kLeastSteps, kMostSteps) - 1;
}

/// Sums the marks of a slide, and sums them again where a better total is found.
class SlideSums {
 public:
  SlideSums(const Slide& slide, const ScreenPlan& plan, const Progress& progress, ScreenFindings& findings)
      : slide_(slide),
        plan_(plan),
        progress_(progress),
        findings_(findings),
        sums_(slide.marks.size()),
        shares_(slide.marks.size()) {}

  /// Returns an entry for each mark of the slide. One that could not be tested has no values, and gets its failure.
  std::vector<ComparableSums> sum(const MarkList& marks) {
    // The rest of the total must still be a fair measure of a cell's size.
    constexpr double kMostShareLeftOut = 0.5;
    // Each round can uncover weaker patterns, which the stronger ones had hidden.
    constexpr std::size_t kMostRounds = 3;
    for (const std::size_t mark : marks) shares_[mark] = slide_.marks[mark].share_of_total;
    std::vector<SlidePart> parts = slide_.parts;
    StrongTotal strong = sum_marks(marks, parts);
    double share_left = 1;
    for (std::size_t round = 0; round < kMostRounds; ++round) {
      const MarkList dominant =
          dominant_marks(sums_, shares_, strong, findings_.sides.count, 1 - (1 - kMostShareLeftOut) / share_left);
      if (dominant.empty()) break;
      subtract_from_sizes(dominant, parts);
      findings_.left_out_of_total += dominant.size();
      double removed = 0;
      for (const std::size_t mark : dominant) removed += std::exchange(shares_[mark], 0);
      for (double& share : shares_) share /= 1 - removed;
      share_left *= 1 - removed;
      // A test is matched properly only on a total that includes the mark itself, so the dominant marks keep their
      // sums.
      MarkList others = marks;
      std::erase_if(others, [&](std::size_t mark) { return shares_[mark] == 0; });
      strong = sum_marks(others, parts);
    }
    return std::move(sums_);
  }

 private:
  StrongTotal sum_marks(const MarkList& marks, const std::vector<SlidePart>& parts) {
    const BlockSummer summer(parts, findings_.sides);
    if (findings_.runs == 0) findings_.runs = summer.run_count();
    const RandomStream stream = RandomStream(plan_.seed).child("screen");
    const auto all_entries = static_cast<double>(entries_of(slide_, marks) + 1);
    double done = 0;
    StrongTotal strong;
    std::vector<PointValue> strong_counts(slide_.point_count());
    for (std::uint32_t point = 0; point < strong_counts.size(); ++point) strong_counts[point].point = point;
    for_each_block(slide_, marks, plan_.most_entries_at_once, [&](const MarkList& block, auto values) {
      const double share = static_cast<double>(entries_of(slide_, block)) / all_entries;
      const Progress of_block = [&](double part) {
        if (progress_) progress_(done + part * share);
      };
      const std::vector<MarkSums> found = summer.sums_of(values, findings_.shuffles, stream.child(block[0]), of_block);
      done += share;
      for (std::size_t k = 0; k < block.size(); ++k) {
        findings_.ranking[block[k]].failure = found[k].failure;
        sums_[block[k]] = comparable(found[k]);
        if (shares_[block[k]] == 0 || !is_strong(sums_[block[k]], findings_.sides.count)) continue;
        strong.share += shares_[block[k]];
        for (const auto& [point, value] : values[k]) strong_counts[point].value += value;
      }
    });
    // Only a rough strength is needed, which a few shuffles give.
    constexpr std::size_t kShufflesOfStrongTotal = 19;
    const std::vector<std::span<const PointValue>> as_mark{strong_counts};
    if (strong.share > 0) strong.sums = comparable(summer.sums_of(as_mark, kShufflesOfStrongTotal, stream, {})[0]);
    return strong;
  }

  [[nodiscard]] ComparableSums comparable(const MarkSums& sums) const {
    return sums.failure.empty() ? make_comparable(sums, findings_.sides.count) : ComparableSums();
  }

  void subtract_from_sizes(const MarkList& marks, std::vector<SlidePart>& parts) const {
    std::vector<double> totals(slide_.point_count());
    for_each_block(slide_, marks, plan_.most_entries_at_once, [&](const MarkList&, auto values) {
      for (const auto& of_mark : values) {
        for (const auto& [point, value] : of_mark) totals[point] += value;
      }
    });
    auto total = totals.begin();
    for (SlidePart& part : parts) {
      for (double& size : part.sizes) size -= *total++;
    }
  }

  const Slide& slide_;
  const ScreenPlan& plan_;
  const Progress& progress_;
  ScreenFindings& findings_;
  std::vector<ComparableSums> sums_;
  std::vector<double> shares_;  ///< Each mark that is still in the total has its share of it.
};

void adjust_and_rank(const Slide& slide, double alpha, ScreenFindings& findings) {
  std::vector<ScreenedMark>& ranking = findings.ranking;
  const auto is_control = [&](const ScreenedMark& row) { return !slide.marks[row.mark].control.empty(); };
  const auto key = [&](const ScreenedMark& row) {
    return std::tuple(is_control(row), !row.failure.empty(), row.failure.empty() ? -row.score : 0, row.mark);
  };
  std::sort(ranking.begin(), ranking.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  std::vector<double> p_values;
  for (const ScreenedMark& row : ranking) {
    if (!is_control(row) && row.failure.empty()) p_values.push_back(row.p_value);
  }
  const std::vector<double> adjusted = benjamini_hochberg(p_values, p_values.size());
  std::size_t found = 0;
  for (std::size_t k = 0; k < adjusted.size(); ++k) {
    ranking[k].p_fdr = adjusted[k];
    ranking[k].passes = adjusted[k] <= alpha;
    found += ranking[k].passes ? 1 : 0;
  }
  // If nothing is found, a control passes where a single mark would have.
  findings.cut_off = alpha * static_cast<double>(std::max<std::size_t>(found, 1)) /
                     static_cast<double>(std::max<std::size_t>(p_values.size(), 1));
  for (ScreenedMark& row : ranking) {
    if (is_control(row)) row.passes = row.p_value <= findings.cut_off;
  }
}

}  // namespace

ScreenFindings screen_slide(const Slide& slide, const ScreenPlan& plan, const Progress& progress) {
  std::vector<std::span<const Point>> subsets;
  subsets.reserve(slide.parts.size());
  for (const SlidePart& part : slide.parts) subsets.emplace_back(part.points);
  ScreenFindings findings{.sides = choose_grid_sides(subsets)};
  if (findings.sides.count == 0)
    fail<Untestable>("there are too few points in different places for a screen, or one lies very far from the others");
  for (const SlidePart& part : slide.parts) findings.coincident_points += coincident_points(part.points);
  std::vector<std::size_t> marks;
  std::size_t with_values = 0;
  for (std::size_t mark = 0; mark < slide.marks.size(); ++mark) {
    findings.ranking.push_back({.mark = mark, .failure = slide.marks[mark].problem});
    if (slide.marks[mark].problem.empty()) marks.push_back(mark);
    with_values += slide.marks[mark].problem.empty() && slide.marks[mark].entries > 0 ? 1 : 0;
  }
  findings.shuffles = plan.shuffles.value_or(default_shuffles(with_values));
  // A shuffle's sums are kept in two forms, and its score in three copies.
  const std::size_t bytes_per_shuffle = sizeof(PerGrid) + findings.sides.count * sizeof(float) + 3 * sizeof(double);
  require_memory(static_cast<double>(with_values * findings.shuffles * bytes_per_shuffle),
                 "Lower " + spelt("permutations"));

  std::vector<ComparableSums> sums = SlideSums(slide, plan, progress, findings).sum(marks);
  std::erase_if(marks, [&](std::size_t mark) { return sums[mark].values.empty(); });
  std::erase_if(sums, [](const ComparableSums& each) { return each.values.empty(); });
  findings.pooled_shuffles = marks.size() * findings.shuffles;
  const std::vector<PooledTest> tests = test_against_pools(sums, findings.sides.count);
  for (std::size_t k = 0; k < marks.size(); ++k) {
    ScreenedMark& row = findings.ranking[marks[k]];
    row.score = tests[k].score;
    row.scale = findings.sides.side(tests[k].grid);
    row.p_value = tests[k].p_value;
  }
  adjust_and_rank(slide, plan.alpha, findings);
  return findings;
}

}  // namespace marklab
