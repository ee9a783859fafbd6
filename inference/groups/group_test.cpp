#include "inference/groups/group_test.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"
#include "core/base/memory.hpp"
#include "core/base/parallel.hpp"
#include "core/base/text.hpp"
#include "inference/groups/subject_table.hpp"

namespace marklab {
namespace {

void find_distances(GroupDifferences& found, const std::vector<double>& r, double r_min) {
  constexpr double kRoundingMargin = 1e-9;  // A distance that equals r_min must count, however it was rounded.
  for (std::size_t k = 0; k < r.size(); ++k) {
    if (r[k] >= r_min * (1 - kRoundingMargin) &&
        std::all_of(found.subject_curves.begin(), found.subject_curves.end(),
                    [&](const auto& curve) { return curve.empty() || std::isfinite(curve[k]); }))
      found.distances.push_back(k);
  }
  if (found.distances.empty())
    fail<Untestable>("there is no distance at which every subject has a curve. Raise r_max or smoothing_bandwidth");
}

/// Moves a resampled t outwards on the side where the observed one has its long tail.
///
/// A mean that is skewed to the right gives a t that is skewed to the left, since a sample that lacks the large values
/// also has a small spread. Random signs cannot show that. Edgeworth's expansion puts the shift at skewness t^2 / 3.
/// The other tail is left as it is, so that a wrong estimate of the skewness cannot raise the level.
double lengthen_tail(double t, double skewness) {
  // With slight skewness the short tail gives back most of what the long one takes, so a part of the shift is enough.
  // Half of it cost a third of the power. Strong skewness comes from so few pairs that a whole group may have none, and
  // then much more than the shift is needed. These shares gave levels of 3 to 6% for 30 against 200 points.
  constexpr double kLeastShare = 0.2;
  constexpr double kShareForSquaredSkewness = 3;
  constexpr double kMostLengthening = 10;
  const double share = kLeastShare + kShareForSquaredSkewness * square(skewness);
  return t * (1 + std::clamp(-share * skewness * t / 3, 0.0, kMostLengthening));
}

/// Returns Welch's t for each resample, with the contrasts end to end.
CurveSet<float> welch_curves(const SubjectTable& table, const Resamples& resamples, const GroupDifferences& found,
                             bool by_signs) {
  const std::size_t count = found.distances.size();
  const auto observed = table.means_of(resamples.placements[0]);
  // Shuffled subjects need no allowance for skewness, so it is then left at 0.
  std::vector<std::vector<double>> skewness;
  for (const Contrast& contrast : found.contrasts)
    skewness.push_back(by_signs ? table.skewness_of_difference(contrast.first, contrast.second, observed)
                                : std::vector<double>(count));
  CurveSet<float> set(found.contrasts.size() * count, resamples.placements.size(),
                      Ties{.relative = kTieMargin, .typical_size = 1});
  parallel_batches(resamples.placements.size(), simd::kLanes, [&](std::size_t resample) {
    const auto [means, errors] = table.means_of(resamples.placements[resample]);
    for (std::size_t contrast = 0; contrast < found.contrasts.size(); ++contrast) {
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t a = found.contrasts[contrast].first * count + k;
        const std::size_t b = found.contrasts[contrast].second * count + k;
        const double t = (means[a] - means[b]) / std::sqrt(std::max(errors[a] + errors[b], kLeastError));
        set.row(contrast * count + k)[resample] =
            static_cast<float>(resample == 0 ? t : lengthen_tail(t, skewness[contrast][k]));
      }
    }
  });
  return set;
}

/// Returns the part of an envelope that covers `count` distances from `first` on.
Envelope part_of(const Envelope& whole, std::size_t first, std::size_t count) {
  const auto part = [&](const std::vector<double>& curve) {
    return std::vector(curve.data() + first, curve.data() + first + count);
  };
  Envelope envelope{.p_value = whole.p_value,
                    .rejected = whole.rejected,
                    .observed = part(whole.observed),
                    .central = part(whole.central),
                    .lower = part(whole.lower),
                    .upper = part(whole.upper)};
  for (const Departure& run : whole.departures) {
    if (whole.rejected && run.first >= first && run.first < first + count)
      envelope.departures.push_back({run.first - first, run.last - first, run.above});
  }
  return envelope;
}

}  // namespace

std::vector<Contrast> contrasts_among(const std::vector<std::string>& groups, const std::string& reference) {
  const auto named = static_cast<std::uint32_t>(std::find(groups.begin(), groups.end(), reference) - groups.begin());
  if (!reference.empty() && named == groups.size())
    fail("the reference {} is not one of the groups. {}", quote(reference), suggest(reference, groups));
  std::vector<Contrast> contrasts;
  for (std::uint32_t first = 0; first < groups.size(); ++first) {
    for (std::uint32_t second = 0; second < groups.size(); ++second) {
      if (reference.empty() ? first < second : first != named && second == named) contrasts.push_back({first, second});
    }
  }
  return contrasts;
}

void test_groups(MarkTest& test, const std::vector<Subject>& subjects, const std::vector<SamplingNoise>& noises,
                 const std::vector<std::string>& groups, const std::vector<double>& r, const Plan& plan,
                 const RandomStream& stream) {
  GroupDifferences& found = test.groups;
  find_distances(found, r, plan.test.envelope.r_min);
  SubjectTable table(subjects, found.subject_curves, noises, groups, found.distances);
  found.means.assign(groups.size(), std::vector(r.size(), kNaN));
  for (const std::size_t k : found.distances) {
    for (auto& curve : found.means) curve[k] = 0;
    for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
      const std::size_t group = subjects[subject].group;
      if (!found.subject_curves[subject].empty())
        found.means[group][k] += found.subject_curves[subject][k] / table.size_of(group);
    }
  }

  // A gap of one distance follows each contrast, so that no departure runs on into the next contrast.
  const std::size_t stride = r.size() + 1;
  std::vector<std::size_t> defined;
  found.contrasts = contrasts_among(groups, plan.comparison.reference);
  for (std::size_t contrast = 0; contrast < found.contrasts.size(); ++contrast) {
    for (const std::size_t k : found.distances) defined.push_back(contrast * stride + k);
  }
  // Each resample has a float for each value of t, and a Placement of the same size for each subject.
  constexpr double kBytesPerEntry = sizeof(float);
  require_memory(kBytesPerEntry * static_cast<double>((defined.size() + subjects.size()) * plan.test.permutations),
                 "Lower permutations or r_count");
  const bool by_signs = plan.comparison.null == GroupNull::kSigns;
  if (by_signs) table.prepare_for_signs();
  const Resamples resamples = (by_signs ? flip_signs : shuffle_subjects)(table.subjects(), plan.test, stream);
  found.assignments = resamples.placements.size();
  found.are_all = resamples.are_all;
  found.least_p = resamples.least_p;
  found.least_p_of_all = resamples.least_p_of_all;
  if (found.assignments < 2) fail<Untestable>("no block holds subjects of two groups, so there is nothing to shuffle");
  const CurveSet<float> set = welch_curves(table, resamples, found, by_signs);

  // A test with too few resamples to reject still has a p-value. Its envelope is made at the least level that the
  // resamples allow, which is raised a little so that rounding cannot put it below that limit.
  constexpr double kJustAboveOne = 1.0001;
  const EnvelopePlan possible{
      plan.test.envelope.type, plan.test.envelope.alternative,
      std::max(plan.test.envelope.alpha, kJustAboveOne / static_cast<double>(found.assignments))};
  const std::vector<double> joined(found.contrasts.size() * stride);
  Envelope whole = global_envelope(set, possible, {defined, joined});
  whole.p_value = std::max(whole.p_value, found.least_p);
  whole.rejected = whole.rejected && is_within_level(whole.p_value, plan.test.envelope.alpha);
  test.envelope = {whole.p_value, whole.rejected};
  for (std::size_t k = 0; k < found.contrasts.size(); ++k)
    found.contrasts[k].envelope = part_of(whole, k * stride, r.size());
}

}  // namespace marklab
