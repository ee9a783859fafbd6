#include "inference/groups/subject_table.hpp"

#include <algorithm>
#include <cmath>

#include "core/base/error.hpp"

namespace marklab {

SubjectTable::SubjectTable(const std::vector<Subject>& subjects, const std::vector<std::vector<double>>& curves,
                           const std::vector<SamplingNoise>& noises, const std::vector<std::string>& groups,
                           std::span<const std::size_t> distances)
    : sizes_(groups.size()), distances_(distances.size()) {
  const auto at_distances = [&](const std::vector<double>& curve) {
    std::vector<double> values(distances.size());
    std::transform(distances.begin(), distances.end(), values.begin(), [&](std::size_t k) { return curve[k]; });
    return values;
  };
  for (std::size_t subject = 0; subject < subjects.size(); ++subject) {
    if (curves[subject].empty()) continue;
    const SamplingNoise& noise = noises[subject];
    Row& row = rows_.emplace_back(Row{subjects[subject], at_distances(curves[subject])});
    row.noise = {at_distances(noise.bias), at_distances(noise.variance), at_distances(noise.third)};
    ++sizes_[row.subject.group];
  }
  for (std::size_t group = 0; group < groups.size(); ++group) {
    if (sizes_[group] < 2)
      fail<Untestable>("the group {} has {} with a curve, and needs at least two", quote(groups[group]),
                       sizes_[group] > 0 ? "one subject" : "no subject");
  }
  for (std::size_t k = 0; k < distances_; ++k) standardise(k);
}

void SubjectTable::standardise(std::size_t distance) {
  constexpr double kRounding = 1e-6;  // Subjects that differ by less than this share of their mean do not differ.
  std::vector<double> column(rows_.size());
  std::transform(rows_.begin(), rows_.end(), column.begin(), [&](const Row& row) { return row.values[distance]; });
  const double centre = mean(column);
  const double spread = std::sqrt(variance(column));
  const double unit = spread > kRounding * std::abs(centre) ? spread : kInfinity;
  for (Row& row : rows_) {
    row.values[distance] = (row.values[distance] - centre) / unit;
    row.noise.bias[distance] /= unit;
    row.noise.variance[distance] /= square(unit);
    row.noise.third[distance] /= square(unit) * unit;
  }
}

std::vector<Subject> SubjectTable::subjects() const {
  std::vector<Subject> subjects(rows_.size());
  std::transform(rows_.begin(), rows_.end(), subjects.begin(), [](const Row& row) { return row.subject; });
  return subjects;
}

/// Returns the mean curve that the groups share under the null hypothesis, without the subjects' biases. Each group
/// counts by the precision of its own mean. A plain mean would pass the error of a noisy group on to all the others.
std::vector<double> SubjectTable::common_curve() const {
  const GroupMeans observed = means_of(as_observed(subjects()));
  std::vector<double> weights(sizes_.size());
  double total = 0;
  for (std::size_t group = 0; group < sizes_.size(); ++group) {
    const double error = mean(std::span(observed.errors).subspan(group * distances_, distances_));
    total += weights[group] = 1 / std::max(error, kLeastError);
  }
  std::vector<double> common(distances_);
  for (const Row& row : rows_) {
    const double weight = weights[row.subject.group] / total / sizes_[row.subject.group];
    for (std::size_t k = 0; k < distances_; ++k) common[k] += weight * (row.values[k] - row.noise.bias[k]);
  }
  return common;
}

void SubjectTable::prepare_for_signs() {
  const std::vector<double> common = common_curve();
  for (Row& row : rows_) {
    row.turned.resize(distances_);
    for (std::size_t k = 0; k < distances_; ++k) row.turned[k] = 2 * (common[k] + row.noise.bias[k]) - row.values[k];
  }
  // In the order of their curves, the signs that the subjects draw do not depend on any name.
  std::stable_sort(rows_.begin(), rows_.end(),
                   [](const Row& a, const Row& b) { return mean(a.values) < mean(b.values); });
}

SubjectTable::GroupMeans SubjectTable::means_of(const std::vector<Placement>& placements) const {
  const std::size_t count = distances_;
  std::vector<double> means(sizes_.size() * count);
  std::vector<double> errors(means.size());
  for (std::size_t subject = 0; subject < placements.size(); ++subject) {
    const auto [group, is_turned] = placements[subject];
    const double* values = (is_turned ? rows_[subject].turned : rows_[subject].values).data();
    double* sums = means.data() + group * count;
    double* squares = errors.data() + group * count;
#pragma omp simd
    for (std::size_t k = 0; k < count; ++k) {
      sums[k] += values[k];
      squares[k] += square(values[k]);
    }
  }
  for (std::size_t group = 0; group < sizes_.size(); ++group) {
    const double size = sizes_[group];
    for (std::size_t k = group * count; k < (group + 1) * count; ++k) {
      means[k] /= size;
      errors[k] = (errors[k] / size - square(means[k])) / (size - 1);
    }
  }
  return {std::move(means), std::move(errors)};
}

std::vector<double> SubjectTable::skewness_of_difference(std::size_t first, std::size_t second,
                                                         const GroupMeans& observed) const {
  std::vector<double> variances(distances_);
  std::vector<double> skewness(distances_);
  for (const auto& [subject, values, turned, noise] : rows_) {
    if (subject.group != first && subject.group != second) continue;
    const double weight = (subject.group == first ? 1 : -1) / sizes_[subject.group];
    for (std::size_t k = 0; k < distances_; ++k) {
      variances[k] += square(weight) * noise.variance[k];
      skewness[k] += square(weight) * weight * noise.third[k];
    }
  }
  // Where the subjects differ by more than their sampling noise, the rest is taken to be symmetric.
  const std::vector<double>& errors = observed.errors;
  for (std::size_t k = 0; k < distances_; ++k) {
    const double whole = std::max(variances[k], errors[first * distances_ + k] + errors[second * distances_ + k]);
    skewness[k] = whole > 0 ? skewness[k] / (whole * std::sqrt(whole)) : 0;
  }
  return skewness;
}

}  // namespace marklab
