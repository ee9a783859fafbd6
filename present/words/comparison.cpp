#include "present/words/comparison.hpp"

#include <fmt/format.h>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/choices.hpp"
#include "present/words/estimation.hpp"
#include "present/words/findings.hpp"
#include "present/words/hypothesis.hpp"
#include "present/words/methods.hpp"
#include "present/words/smallest_p.hpp"
#include "present/words/statistic_words.hpp"
#include "present/words/weightings.hpp"

namespace marklab {
namespace {

std::string describe_differences(const ComparisonResult& result, const MarkTest& test) {
  // Further pairs of groups are only counted, to keep the sentence readable.
  constexpr std::size_t kMostNamed = 3;
  std::vector<std::string> parts;
  for (const Contrast& contrast : test.groups.contrasts) {
    if (contrast.envelope.departures.empty()) continue;
    const std::string first = quote(result.experiment.groups[contrast.first]);
    const std::string second = quote(result.experiment.groups[contrast.second]);
    std::vector<std::string> sides;
    for (const bool above : {true, false}) {
      const std::string runs = describe_runs(contrast.envelope, distances_of(result, test), above);
      if (!runs.empty())
        sides.push_back(fmt::format("{} {} at distances {}", above ? "above" : "below",
                                    sides.empty() ? "that of " + second : "it", runs));
    }
    parts.push_back(
        sides.empty() ? fmt::format("the curves of {} and {} differ only at distances that no pair has", first, second)
                      : fmt::format("the curve of {} is {}", first, join(sides, ", and ")));
  }
  cut_list(parts, kMostNamed, "pair", " of groups");
  return parts.empty() ? "the groups' curves differ" : join(parts, "; ");
}

std::string describe_contrasts(const ComparisonResult& result) {
  const auto& groups = result.experiment.groups;
  const std::string& reference = result.plan.comparison.reference;
  const auto contrasts = contrasts_among(groups, reference);
  if (contrasts.size() == 1)
    return fmt::format("{} minus {}", quote(groups[contrasts[0].first]), quote(groups[contrasts[0].second]));
  return reference.empty() ? "each group minus every later one" : "each other group minus " + quote(reference);
}

std::string describe_resamples(const ComparisonResult& result, const MarkTest& test) {
  const Plan& plan = result.plan;
  const std::string count = std::to_string(test.groups.are_all ? test.groups.assignments : plan.test.permutations);
  const std::string seed = test.groups.are_all ? "" : fmt::format(" (seed {})", result.seed.value);
  const char* all = test.groups.are_all ? "all " : "";
  const std::string& block = result.experiment.columns.block;
  if (plan.comparison.null == GroupNull::kShuffle)
    return fmt::format("{}{} {} of the subjects{}{}.", all, count, test.groups.are_all ? "assignments" : "permutations",
                       block.empty() ? "" : " within " + quote(block), seed);
  return fmt::format(
      "{}{} resamples{}, in which each subject's deviation from the common mean curve got a random sign. This test is "
      "approximate.",
      all, count, seed);
}

}  // namespace

std::string describe_experiment(const ComparisonResult& result) {
  const NamedExperiment& experiment = result.experiment;
  std::vector<std::string> parts;
  for (std::size_t group = 0; group < experiment.groups.size(); ++group) {
    const auto size = result.size_of(group);
    parts.push_back(fmt::format("{} ({}, {} of typically {:.0f} points)", quote(experiment.groups[group]),
                                counted(size.subjects, "subject"), counted(size.patterns, "pattern"),
                                result.typical_points(group)));
  }
  return fmt::format(
      "{}, by {}: {}.{}", describe_source(experiment.source, experiment.known_export), quote(experiment.columns.group),
      join(parts),
      experiment.columns.subject.empty()
          ? " Each pattern counts as a separate subject. If several patterns come from one patient or site, give " +
                spelt("subject") + "."
          : "");
}

std::string comparison_hypothesis(const ComparisonResult& result) {
  const Plan& plan = result.plan;
  return fmt::format(
      "The null hypothesis is that the groups have the same mean curve. Each test asks {}.",
      describe_hypothesis(result.experiment.groups, plan.comparison.reference, plan.test.envelope.alternative));
}

TextTable comparison_table(const ComparisonResult& result) {
  return p_value_table(result, result.experiment.patterns[0], "Distances used", [&](const MarkTest& test) {
    if (!test.failure.empty()) return std::string("not tested");
    const auto& used = test.groups.distances;
    const std::size_t gaps = used.back() + 1 - used[0] - used.size();
    return fmt::format("{} to {}{}", rounded(result.r[used[0]], 3), rounded(result.r[used.back()], 3),
                       gaps > 0 ? fmt::format(", without {}", counted(gaps, "distance")) : "");
  });
}

std::vector<std::string> comparison_findings(const ComparisonResult& result) {
  const double alpha = result.plan.test.envelope.alpha;
  std::vector<std::string> sentences;
  std::vector<std::string> caveats;
  for (const MarkTest& test : result.tests) {
    if (!test.envelope.rejected) continue;
    if (const std::string caveat = caveat_about_shares(test.statistic); !caveat.empty()) place_in(caveats, caveat);
    sentences.push_back(fmt::format("{} ({}): {}.", name_of_test(result.experiment.patterns[0], test),
                                    describe_p_value(test, alpha), describe_differences(result, test)));
  }
  const bool any_rejects = !sentences.empty();
  if (!any_rejects) {
    const bool is_two_sided = result.plan.test.envelope.alternative == Alternative::kTwoSided;
    sentences.push_back(fmt::format("No test finds a difference between the groups{} at the level {}.",
                                    is_two_sided ? "" : " in that direction", alpha));
  }
  for (std::string& sentence : smallest_p_findings(result)) sentences.push_back(std::move(sentence));
  for (std::string& sentence : weighting_findings(result)) sentences.push_back(std::move(sentence));
  sentences.insert(sentences.end(), caveats.begin(), caveats.end());
  if (any_rejects && result.experiment.columns.block.empty())
    sentences.push_back(
        "Anything else in which the groups differ, such as their batch, would make this test reject too. To compare "
        "within batches, use " +
        spelt("block", "COLUMN") + ".");
  return sentences;
}

Paragraph describe_methods(const ComparisonResult& result) {
  const Plan& plan = result.plan;
  const MarkTest& test = *std::find_if(result.tests.begin(), result.tests.end(),
                                       [](const MarkTest& each) { return each.failure.empty(); });
  Paragraph methods;
  describe_estimation(result, result.experiment.patterns[0].space->kind(), "for each pattern", methods);
  methods.add("A subject's curve is the mean of its patterns' curves.");
  describe_tested_distances(plan.test.envelope, methods);
  methods.add(fmt::format("Welch's t for {} was tested by {} of {}", describe_contrasts(result),
                          name_envelope(plan.test.envelope, methods), describe_resamples(result, test)));
  if (plan.comparison.null == GroupNull::kSigns)
    methods.add("The resamples were adjusted for the skewness of curves that are estimated from few points.");
  return methods;
}

std::string comparison_text(const ComparisonResult& result) {
  return wrap(describe_experiment(result)) + wrap(comparison_hypothesis(result)) + '\n' +
         to_plain(comparison_table(result)) + '\n' + as_list(comparison_findings(result)) + '\n' +
         wrap("Settings: " + describe_methods(result).text());
}

std::string name_of_test(const Pattern& pattern, const MarkTest& test) {
  const std::string mark = mark_label(pattern, test);
  return fmt::format("{}{} {}", mark.empty() ? "" : quote(mark) + ", ", name_of(test.weighting), test.statistic.name);
}

}  // namespace marklab
