#include "studies/replicate.hpp"

#include "core/base/error.hpp"
#include "inference/analysis.hpp"
#include "inference/local/local_analysis.hpp"
#include "studies/replicate_draw.hpp"

namespace marklab {
namespace {

Seed seed_of(const Design& design, std::size_t cell, std::uint32_t replicate) {
  RandomStream stream = RandomStream(design.seed).child(design.cells[cell].scenario);
  for (const auto& [name, value] : design.parameters_of(design.cells[cell]))
    stream = stream.child(fmt::format("{}={}", name, value));
  return {design.seed, replicate, stream.child(replicate)};
}

/// Adds a mark as a column, or a joint mark as a numbered column for each component.
void add_mark_columns(const Marks& marks, const std::string& name, std::vector<Marks>& columns) {
  if (marks.components.empty()) columns.emplace_back(marks).name = name;
  for (std::size_t k = 0; k < marks.components.size(); ++k)
    columns.emplace_back(marks.components[k]).name = name + std::to_string(k + 1);
}

/// Adds the sample's variables at `places` as columns, after the variables that tell an experiment's patterns apart. A
/// column whose name is taken gets an underscore.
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
      tests[mark] = {p, p <= variant.plan.test.envelope.alpha};
    } catch (const Untestable& error) {
      tests[mark] = {.failure = error.what()};
    }
  }
}

Result analyse_draw(const ReplicateDraw& drawn, const CellSetup& setup, const Variant& variant, const Plan& plan,
                    const Seed& seed, const Progress& progress) {
  if (plan.purpose == Purpose::kComparison)
    return compare_groups(experiment_for(drawn, setup, variant), plan, seed, progress);
  const Pattern pattern = pattern_for(drawn.samples[0], setup.model, variant);
  if (plan.purpose == Purpose::kLocalTest) return analyse_locally(pattern, plan, seed, {progress});
  return analyse(pattern, plan, seed, {.progress = progress, .detail = Detail::kObserved, .may_share_sums = false});
}

/// Returns the plan without the curves that a stored replicate already has. The tests are ordered by mark, curve and
/// weighting, and a curve is done for all marks or for none.
Plan for_missing_tests(Plan plan, std::span<const TestRecord> tests) {
  if (plan.is_combined()) return plan;
  for (std::size_t curve = plan.curves.size(); curve-- > 0;) {
    if (tests[curve * plan.weightings.size()].is_done)
      plan.curves.erase(plan.curves.begin() + static_cast<std::ptrdiff_t>(curve));
  }
  return plan;
}

/// Fills in the records that are not done, in order, from the result's tests. A combined envelope has one record for
/// each weighting, which gets the departures of the first function.
void record_result(Result result, bool keep_curves, std::span<TestRecord> records) {
  auto next = result.tests.begin();
  for (TestRecord& record : records) {
    if (record.is_done) continue;
    if (next == result.tests.end()) fail("a stored replicate does not fit the study's design");
    MarkTest& test = *next++;
    // The curve and the departures of a comparison are those of its first pair of groups.
    Envelope& envelope = test.groups.contrasts.empty() ? test.envelope : test.groups.contrasts[0].envelope;
    record = {.p_value = test.failure.empty() && result.plan.is_tested() ? envelope.p_value : kNaN,
              .rejected = envelope.rejected,
              .intensity_bandwidth = result.intensity.bandwidth.value,
              .smoothing_bandwidth = result.estimate_behind(test).smoothing_bandwidth,
              .failure = std::move(test.failure),
              .departures = std::move(envelope.departures),
              .curve = keep_curves ? std::move(envelope.observed) : std::vector<double>()};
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
    CellSetup setup = study.cells[cell];
    const auto places = setup.model.require_columns();
    for (auto& group : setup.groups) group.second.require_columns();
    const Sample sample = pooled(draw_samples(setup, seed_of(study.design, cell, replicate).stream, progress));
    Pattern pattern{setup.model.space(), sample.points};
    // The first marks are called "mark", even if the scenario has only null marks.
    if (!sample.marks.empty()) add_mark_columns(sample.marks[0], "mark", pattern.marks);
    if (!sample.marks.empty() && sample.marks.back().name == "null_marks")
      add_mark_columns(sample.marks.back(), "null_mark", pattern.marks);
    add_columns(sample, setup.model, places, pattern.marks);
    return pattern;
  });
}

Record complete_replicate(const Study& study, Record record, const Progress& progress) {
  const Design& design = study.design;
  const Cell& cell = design.cells[record.cell];
  const CellSetup& setup = study.cells[record.cell];
  const Seed seed = seed_of(design, record.cell, record.replicate);
  record.tests.resize(cell.rate_count, {.is_done = false});
  ReplicateDraw drawn;
  try {
    drawn = draw_samples(setup, seed.stream, progress);
  } catch (const Untestable& error) {
    fail_the_rest(record.tests, error.what());
    return record;
  }
  record.points = 0;
  for (const Sample& sample : drawn.samples) record.points += sample.points.size();
  std::size_t first = 0;
  for (const Variant& variant : setup.variants) {
    std::size_t end = first;
    while (end < cell.rate_count && design.rates[cell.first_rate + end].variant == variant.name) ++end;
    const auto tests = std::span(record.tests).subspan(first, end - first);
    first = end;
    if (std::all_of(tests.begin(), tests.end(), [](const TestRecord& test) { return test.is_done; })) continue;
    try {
      if (variant.script) {
        run_script(pooled(drawn), setup.model, variant, seed.stream, progress, tests);
      } else {
        const Plan missing = for_missing_tests(variant.plan, tests);
        record_result(analyse_draw(drawn, setup, variant, missing, seed, progress), design.keep_curves, tests);
      }
    } catch (const Untestable& error) {
      fail_the_rest(tests, error.what());
    }
  }
  return record;
}

PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant) {
  const CellSetup& setup = study.cells[cell];
  const Variant& chosen = setup.variants.at(variant);
  const Seed seed = seed_of(study.design, cell, replicate);
  Dataset data{pattern_for(setup.model.draw(seed.stream), setup.model, chosen),
               fmt::format("{}, replicate {}", study.design.label(study.design.cells[cell]), replicate),
               setup.variants.size() > 1 ? "variant = " + chosen.name : ""};
  Result result = analyse(data.pattern, chosen.plan, seed, {.may_share_sums = false});
  // The marks and the null marks answer separate questions, so neither is adjusted for the other.
  for (MarkTest& test : result.tests) test.p_holm = test.p_fdr = test.envelope.p_value;
  // The study file's reader has warned about the options.
  result.plan.unused_options.clear();
  result.plan.fell_back_to_local_normalisation = false;
  return with_data(std::move(result), std::move(data));
}

}  // namespace marklab
