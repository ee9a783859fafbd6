#include "core/groups/group_test.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

/// The subjects that have a curve, with its values at the test's distances about their mean, in units of their spread.
struct SubjectTable {
  std::vector<Subject> subjects;
  std::vector<std::vector<double>> values;
  std::vector<double> sizes;  ///< Of the groups.
};

void find_distances(GroupTest& test, const std::vector<double>& r, double r_min) {
  for (std::size_t k = 0; k < r.size(); ++k) {
    if (r[k] >= r_min * (1 - 1e-9) &&
        std::all_of(test.subject_curves.begin(), test.subject_curves.end(),
                    [&](const auto& curve) { return curve.empty() || std::isfinite(curve[k]); }))
      test.distances.push_back(k);
  }
  if (test.distances.empty())
    fail<Untestable>("there is no distance at which every subject has a curve. Raise r_max or smoothing_bandwidth");
}

SubjectTable tabulate(const GroupTest& test, const std::vector<Subject>& subjects,
                      const std::vector<std::string>& groups) {
  SubjectTable table{.sizes = std::vector<double>(groups.size())};
  for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
    if (test.subject_curves[subject].empty()) continue;
    ++table.sizes[table.subjects.emplace_back(subjects[subject]).group];
    auto& values = table.values.emplace_back();
    for (const std::size_t k : test.distances) values.push_back(test.subject_curves[subject][k]);
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (table.sizes[group] < 2)
      fail<Untestable>("the group {} has {} with a curve, and needs at least two", quote(groups[group]),
                       table.sizes[group] > 0 ? "one subject" : "no subject");
  }
  std::vector<double> column(table.values.size());
  for (std::size_t k = 0; k < test.distances.size(); ++k) {
    std::transform(table.values.begin(), table.values.end(), column.begin(),
                   [&](const auto& values) { return values[k]; });
    const double centre = mean(column);
    const double spread = std::sqrt(variance(column));
    // Subjects that differ only by rounding do not differ.
    for (auto& values : table.values) values[k] = spread > 1e-6 * std::abs(centre) ? (values[k] - centre) / spread : 0;
  }
  return table;
}

/// Writes one assignment's curves, end to end, into a column.
void write_welch(const SubjectTable& table, const std::vector<std::uint32_t>& groups,
                 const std::vector<Contrast>& contrasts, std::size_t column, CurveSet<float>& set) {
  const std::size_t count = table.values[0].size();
  std::vector<double> means(table.sizes.size() * count);
  std::vector<double> errors(means.size());
  for (std::size_t subject = 0; subject < groups.size(); ++subject) {
    const double* values = table.values[subject].data();
    double* sums = means.data() + groups[subject] * count;
    double* squares = errors.data() + groups[subject] * count;
#pragma omp simd
    for (std::size_t k = 0; k < count; ++k) {
      sums[k] += values[k];
      squares[k] += square(values[k]);
    }
  }
  for (std::size_t group = 0; group < table.sizes.size(); ++group) {
    const double size = table.sizes[group];
    for (std::size_t k = group * count; k < (group + 1) * count; ++k) {
      means[k] /= size;
      errors[k] = (errors[k] / size - square(means[k])) / (size - 1);
    }
  }
  for (std::size_t row = 0; const Contrast& contrast : contrasts) {
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t a = contrast.first * count + k;
      const std::size_t b = contrast.second * count + k;
      set.row(row++)[column] =
          static_cast<float>((means[a] - means[b]) / std::sqrt(std::max(errors[a] + errors[b], 1e-12)));
    }
  }
}

/// The distances from `first` on, of which there are `count`.
Envelope part_of(const Envelope& whole, std::size_t first, std::size_t count) {
  const auto part = [&](const std::vector<double>& curve) {
    return std::vector(curve.data() + first, curve.data() + first + count);
  };
  Envelope envelope{whole.p_value,       whole.rejected,    part(whole.observed),
                    part(whole.central), part(whole.lower), part(whole.upper)};
  for (const Departure& run : whole.departures) {
    if (whole.rejected && run.first >= first && run.first < first + count)
      envelope.departures.push_back({run.first - first, run.last - first, run.above});
  }
  return envelope;
}

}  // namespace

void test_groups(GroupTest& test, const std::vector<Subject>& subjects, const std::vector<std::string>& groups,
                 const std::vector<double>& r, const Settings& settings, const RandomStream& stream) {
  find_distances(test, r, settings.envelope.r_min);
  const SubjectTable table = tabulate(test, subjects, groups);
  test.means.assign(groups.size(), std::vector(r.size(), kNaN));
  for (const std::size_t k : test.distances) {
    for (auto& curve : test.means) curve[k] = 0;
    for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
      const std::size_t group = subjects[subject].group;
      if (!test.subject_curves[subject].empty())
        test.means[group][k] += test.subject_curves[subject][k] / table.sizes[group];
    }
  }

  const std::size_t stride = r.size() + 1;  // With a gap, so that no departure runs on into the next contrast.
  std::vector<std::size_t> defined;
  for (std::uint32_t first = 0; first < groups.size(); ++first) {
    for (std::uint32_t second = first + 1; second < groups.size(); ++second) {
      for (const std::size_t k : test.distances) defined.push_back(test.contrasts.size() * stride + k);
      test.contrasts.push_back({first, second});
    }
  }
  require_memory(4.0 * static_cast<double>((defined.size() + subjects.size()) * settings.permutations),
                 "Lower permutations or r_count");
  const Assignments assignments(table.subjects, settings, stream);
  test.assignments = assignments.groups.size();
  test.are_all = assignments.are_all;
  test.least_p = assignments.least_p;
  if (test.assignments < 2) fail<Untestable>("no block holds subjects of two groups, so there is nothing to shuffle");
  CurveSet<float> set(defined.size(), test.assignments, {kTieMargin, 1});
  parallel_batches(test.assignments, simd::kLanes,
                   [&](std::size_t k) { write_welch(table, assignments.groups[k], test.contrasts, k, set); });

  // Too few assignments to reject still have a p-value.
  const EnvelopeSettings possible{settings.envelope.type, settings.envelope.alternative,
                                  std::max(settings.envelope.alpha, 1.0001 / static_cast<double>(test.assignments))};
  const std::vector<double> joined(test.contrasts.size() * stride);
  Envelope whole = global_envelope(set, possible, {defined, joined});
  whole.rejected = whole.rejected && whole.p_value <= settings.envelope.alpha * (1 + 1e-12);
  test.envelope = {whole.p_value, whole.rejected};
  for (std::size_t k = 0; k < test.contrasts.size(); ++k)
    test.contrasts[k].envelope = part_of(whole, k * stride, r.size());
}

}  // namespace marklab
