#include "studies/replicate.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

RandomStream stream_of(const Design& design, std::size_t cell, std::uint32_t replicate) {
  RandomStream stream = RandomStream(design.seed).child(design.cells[cell].scenario);
  for (const auto& [name, value] : design.parameters_of(design.cells[cell]))
    stream = stream.child(fmt::format("{}={}", name, value));
  return stream.child(replicate);
}

Pattern pattern_for(const Sample& sample, const Model& model, const Variant& variant) {
  Pattern pattern{model.space(), sample.points, sample.marks};
  if (variant.intensity_variable) pattern.intensity = sample.variables[*variant.intensity_variable].values;
  if (!variant.group_variable) return pattern;
  const auto& labels = sample.variables[*variant.group_variable].values;
  if (std::any_of(labels.begin(), labels.end(), [](double label) { return std::isnan(label); })) {
    fail<Untestable>("a point's group is not a number");
  }
  pattern.groups = group_codes(labels);
  return pattern;
}

/// A column whose name is taken gets an underscore.
void add_columns(const Sample& sample, const std::vector<std::size_t>& places, std::vector<Marks>& columns) {
  for (const std::size_t place : places) {
    Marks column = sample.variables[place];
    while (std::any_of(columns.begin(), columns.end(), [&](const Marks& other) { return other.name == column.name; }))
      column.name += '_';
    columns.push_back(std::move(column));
  }
}

void run_script(const Sample& sample, const Variant& variant, const RandomStream& stream, const Progress& progress,
                std::span<TestRecord> tests) {
  for (std::size_t mark = 0; mark < tests.size() && variant.script; ++mark) {
    if (tests[mark].is_done) continue;
    std::vector<Marks> columns;
    if (!sample.marks.empty()) columns.emplace_back(sample.marks[mark]).name = "mark";
    add_columns(sample, variant.columns, columns);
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

/// The tests are by mark, statistic and weighting, and a statistic that is done is not run again.
void run_analysis(const Pattern& pattern, Settings settings, const RandomStream& stream, const Progress& progress,
                  bool keep_curves, std::span<TestRecord> tests) {
  std::vector<Statistic> wanted;
  for (std::size_t k = 0; k < settings.statistics.size(); ++k) {
    if (!tests[k * settings.weightings.size()].is_done) wanted.push_back(settings.statistics[k]);
  }
  settings.statistics = wanted;
  Analysis analysis = analyse(pattern, settings, stream, {progress});
  for (std::size_t w = 0; pattern.marks.empty() && w < settings.weightings.size(); ++w)
    analysis.tests.push_back({.envelope = {.observed = analysis.plain[w]}});
  auto next = analysis.tests.begin();
  for (TestRecord& record : tests) {
    if (record.is_done) continue;
    if (next == analysis.tests.end()) fail("a stored replicate does not fit the study's design");
    MarkTest& test = *next++;
    const Analysis& own =
        analysis.of_k_functions && test.function == Function::kK ? *analysis.of_k_functions : analysis;
    record = {test.failure.empty() && settings.permutations > 0 ? test.envelope.p_value : kNaN,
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
    Model model = study.cells[cell].model;
    const auto places = model.require_columns();
    const Sample sample = model.draw(stream_of(study.design, cell, replicate), progress);
    Pattern pattern{model.space(), sample.points, sample.marks};
    // The first are the marks, even if they are the null's.
    if (!sample.marks.empty()) pattern.marks[0].name = "mark";
    if (!sample.marks.empty() && sample.marks.back().name == "null_marks") {
      pattern.marks.resize(1);
      pattern.marks.emplace_back(sample.marks.back()).name = "null_mark";
    }
    add_columns(sample, places, pattern.marks);
    return pattern;
  });
}

Record complete_replicate(const Study& study, Record record, const Progress& progress) {
  const Design& design = study.design;
  const Cell& cell = design.cells[record.cell];
  const CellPlan& plan = study.cells[record.cell];
  const RandomStream stream = stream_of(design, record.cell, record.replicate);
  record.tests.resize(cell.rate_count, {.is_done = false});
  Sample sample;
  try {
    sample = plan.model.draw(stream, progress);
  } catch (const Untestable& error) {
    fail_the_rest(record.tests, error.what());
    return record;
  }
  record.points = sample.points.size();
  std::size_t first = 0;
  for (const Variant& variant : plan.variants) {
    std::size_t end = first;
    while (end < cell.rate_count && design.rates[cell.first_rate + end].variant == variant.name) ++end;
    const auto tests = std::span(record.tests).subspan(first, end - first);
    first = end;
    if (std::all_of(tests.begin(), tests.end(), [](const TestRecord& test) { return test.is_done; })) continue;
    try {
      variant.script ? run_script(sample, variant, stream, progress, tests)
                     : run_analysis(pattern_for(sample, plan.model, variant), variant.settings, stream, progress,
                                    design.keep_curves, tests);
    } catch (const Untestable& error) {
      fail_the_rest(tests, error.what());
    }
  }
  return record;
}

PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant) {
  const CellPlan& plan = study.cells[cell];
  const Variant& chosen = plan.variants.at(variant);
  const RandomStream stream = stream_of(study.design, cell, replicate);
  Dataset data{pattern_for(plan.model.draw(stream), plan.model, chosen),
               fmt::format("{}, replicate {}", study.design.label(study.design.cells[cell]), replicate),
               plan.variants.size() > 1 ? "variant = " + chosen.name : ""};
  Analysis analysis = analyse(data.pattern, chosen.settings, stream);
  // The marks and the null marks answer separate questions, so neither is adjusted for the other.
  for (MarkTest& test : analysis.tests) test.p_holm = test.p_fdr = test.envelope.p_value;
  PatternResult result = make_result(std::move(data), study.design.seed, std::move(analysis));
  result.replicate = replicate;
  return result;
}

}  // namespace marklab
