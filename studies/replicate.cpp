#include "studies/replicate.hpp"

#include "core/base/error.hpp"
#include "inference/local/local_analysis.hpp"
#include "studies/trial.hpp"

namespace marklab {
namespace {

RandomStream stream_of(const Design& design, std::size_t cell, std::uint32_t replicate) {
  RandomStream stream = RandomStream(design.seed).child(design.cells[cell].scenario);
  for (const auto& [name, value] : design.parameters_of(design.cells[cell]))
    stream = stream.child(fmt::format("{}={}", name, value));
  return stream.child(replicate);
}

/// The components of a joint mark are numbered.
void add_mark_columns(const Marks& marks, const std::string& name, std::vector<Marks>& columns) {
  if (marks.components.empty()) columns.emplace_back(marks).name = name;
  for (std::size_t k = 0; k < marks.components.size(); ++k)
    columns.emplace_back(marks.components[k]).name = name + std::to_string(k + 1);
}

/// With those that tell an experiment's patterns apart. A column whose name is taken gets an underscore.
void add_columns(const Sample& sample, const Model& model, std::vector<std::size_t> places,
                 std::vector<Marks>& columns) {
  for (std::size_t place = sample.variables.size(); place-- > model.variables().size();)
    places.insert(places.begin(), place);
  for (const std::size_t place : places) {
    Marks column = sample.variables[place];
    while (std::any_of(columns.begin(), columns.end(), [&](const Marks& other) { return other.name == column.name; }))
      column.name += '_';
    columns.push_back(std::move(column));
  }
}

void run_script(const Sample& sample, const Model& model, const Variant& variant, const RandomStream& stream,
                const Progress& progress, std::span<TestRecord> tests) {
  for (std::size_t mark = 0; mark < tests.size() && variant.script; ++mark) {
    if (tests[mark].is_done) continue;
    std::vector<Marks> columns;
    if (!sample.marks.empty()) add_mark_columns(sample.marks[mark], "mark", columns);
    add_columns(sample, model, variant.columns, columns);
    try {
      if (!sample.marks.empty() && !sample.marks[mark].problem.empty()) throw Untestable(sample.marks[mark].problem);
      const double p = variant.script->test(
          sample.points, columns, stream.child("script").child(sample.marks.empty() ? "" : sample.marks[mark].name),
          progress);
      tests[mark] = {p, p <= variant.settings.envelope.alpha};
    } catch (const Untestable& error) {
      tests[mark] = {.failure = error.what()};
    }
  }
}

/// A test's curve and departures are those of its first pair of groups.
Analysis analyse_experiment(const Experiment& experiment, const Settings& settings, const RandomStream& stream,
                            const Progress& progress) {
  const Comparison comparison = compare_groups(experiment, settings, stream, progress);
  Analysis analysis{.smoothing_bandwidth = comparison.settings.pairs.bandwidth.value_or(kNaN)};
  for (const GroupTest& test : comparison.tests) {
    MarkTest& own = analysis.tests.emplace_back(static_cast<const MarkTest&>(test));
    if (test.failure.empty()) own.envelope = test.contrasts[0].envelope;
  }
  return analysis;
}

Analysis analyse_trial(const Trial& trial, const CellSetup& plan, const Variant& variant, const Settings& settings,
                       const RandomStream& stream, const Progress& progress) {
  if (!plan.groups.empty()) return analyse_experiment(experiment_for(trial, plan, variant), settings, stream, progress);
  const Pattern pattern = pattern_for(trial.samples[0], plan.model, variant);
  Analysis analysis = settings.local
                          ? analyse_locally(pattern, settings, stream, {progress}).analysis
                          : analyse(pattern, settings, stream,
                                    {.progress = progress, .detail = Detail::kObserved, .may_share_sums = false});
  for (std::size_t w = 0; pattern.marks.empty() && w < settings.weightings.size(); ++w)
    analysis.tests.push_back({.envelope = {.observed = analysis.plain[w]}});
  return analysis;
}

/// The tests are by mark, statistic and weighting, and a statistic that is done is not run again.
Settings for_missing_tests(Settings settings, std::span<const TestRecord> tests) {
  std::vector<Statistic> wanted;
  for (std::size_t k = 0; k < settings.statistics.size(); ++k) {
    if (!tests[k * settings.weightings.size()].is_done) wanted.push_back(settings.statistics[k]);
  }
  settings.statistics = wanted;
  return settings;
}

void record_analysis(Analysis analysis, bool is_tested, bool keep_curves, std::span<TestRecord> tests) {
  auto next = analysis.tests.begin();
  for (TestRecord& record : tests) {
    if (record.is_done) continue;
    if (next == analysis.tests.end()) fail("a stored replicate does not fit the study's design");
    MarkTest& test = *next++;
    const Analysis& own = analysis.behind(test);
    record = {test.failure.empty() && is_tested ? test.envelope.p_value : kNaN,
              test.envelope.rejected,
              own.intensity.bandwidth.value,
              own.smoothing_bandwidth,
              std::move(test.failure),
              std::move(test.envelope.departures),
              keep_curves ? std::move(test.envelope.observed) : std::vector<double>()};
  }
}

void fail_the_rest(std::span<TestRecord> tests, const char* reason) {
  for (TestRecord& test : tests) {
    if (!test.is_done) test = {.failure = reason};
  }
}

}  // namespace

Pattern draw_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, const Progress& progress) {
  return at_place(study.design.label(study.design.cells[cell]), [&] {
    CellSetup plan = study.cells[cell];
    const auto places = plan.model.require_columns();
    for (auto& group : plan.groups) group.second.require_columns();
    const Sample sample = pooled(draw_trial(plan, stream_of(study.design, cell, replicate), progress));
    Pattern pattern{plan.model.space(), sample.points};
    // The first are the marks, even if they are the null's.
    if (!sample.marks.empty()) add_mark_columns(sample.marks[0], "mark", pattern.marks);
    if (!sample.marks.empty() && sample.marks.back().name == "null_marks")
      add_mark_columns(sample.marks.back(), "null_mark", pattern.marks);
    add_columns(sample, plan.model, places, pattern.marks);
    return pattern;
  });
}

Record complete_replicate(const Study& study, Record record, const Progress& progress) {
  const Design& design = study.design;
  const Cell& cell = design.cells[record.cell];
  const CellSetup& plan = study.cells[record.cell];
  const RandomStream stream = stream_of(design, record.cell, record.replicate);
  record.tests.resize(cell.rate_count, {.is_done = false});
  Trial trial;
  try {
    trial = draw_trial(plan, stream, progress);
  } catch (const Untestable& error) {
    fail_the_rest(record.tests, error.what());
    return record;
  }
  record.points = 0;
  for (const Sample& sample : trial.samples) record.points += sample.points.size();
  std::size_t first = 0;
  for (const Variant& variant : plan.variants) {
    std::size_t end = first;
    while (end < cell.rate_count && design.rates[cell.first_rate + end].variant == variant.name) ++end;
    const auto tests = std::span(record.tests).subspan(first, end - first);
    first = end;
    if (std::all_of(tests.begin(), tests.end(), [](const TestRecord& test) { return test.is_done; })) continue;
    try {
      variant.script ? run_script(pooled(trial), plan.model, variant, stream, progress, tests)
                     : record_analysis(analyse_trial(trial, plan, variant, for_missing_tests(variant.settings, tests),
                                                     stream, progress),
                                       variant.settings.permutations > 0, design.keep_curves, tests);
    } catch (const Untestable& error) {
      fail_the_rest(tests, error.what());
    }
  }
  return record;
}

PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant) {
  const CellSetup& plan = study.cells[cell];
  const Variant& chosen = plan.variants.at(variant);
  const RandomStream stream = stream_of(study.design, cell, replicate);
  Dataset data{pattern_for(plan.model.draw(stream), plan.model, chosen),
               fmt::format("{}, replicate {}", study.design.label(study.design.cells[cell]), replicate),
               plan.variants.size() > 1 ? "variant = " + chosen.name : ""};
  Analysis analysis = analyse(data.pattern, chosen.settings, stream, {.may_share_sums = false});
  // The marks and the null marks answer separate questions, so neither is adjusted for the other.
  for (MarkTest& test : analysis.tests) test.p_holm = test.p_fdr = test.envelope.p_value;
  PatternResult result = make_result(std::move(data), study.design.seed, std::move(analysis));
  result.replicate = replicate;
  return result;
}

}  // namespace marklab
