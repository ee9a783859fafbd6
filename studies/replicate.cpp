#include "studies/replicate.hpp"

#include "core/base/error.hpp"

namespace marklab {
namespace {

RandomStream stream_of(const Design& design, std::size_t cell, std::uint32_t replicate) {
  std::map<std::string, double> parameters;
  for (std::size_t k = 0; k < design.parameters.size(); ++k)
    parameters[design.parameters[k]] = design.cells[cell].values[k];
  RandomStream stream = RandomStream(design.seed).child(design.cells[cell].scenario);
  for (const auto& [name, value] : parameters) stream = stream.child(fmt::format("{}={}", name, value));
  return stream.child(replicate);
}

Pattern pattern_for(const Sample& sample, const Model& model, const Variant& variant) {
  Pattern pattern{model.space(), sample.points, sample.marks};
  if (variant.intensity_variable) pattern.intensity = sample.variables[*variant.intensity_variable];
  if (!variant.group_variable) return pattern;
  const auto& labels = sample.variables[*variant.group_variable];
  if (std::any_of(labels.begin(), labels.end(), [](double label) { return std::isnan(label); })) {
    fail<Untestable>("a point's group is not a number");
  }
  pattern.groups = group_codes(labels);
  return pattern;
}

}  // namespace

Sample draw_replicate(const Study& study, std::size_t cell, std::uint32_t replicate) {
  return at_place(study.design.label(study.design.cells[cell]),
                  [&] { return study.cells[cell].model.draw(stream_of(study.design, cell, replicate)); });
}

Record run_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, const Progress& progress) {
  const CellPlan& plan = study.cells[cell];
  const RandomStream stream = stream_of(study.design, cell, replicate);
  Record record{static_cast<std::uint32_t>(cell), replicate};
  Sample sample;
  try {
    sample = plan.model.draw(stream);
  } catch (const Untestable& error) {
    record.tests.assign(study.design.cells[cell].rate_count, {.failure = error.what()});
    return record;
  }
  record.points = sample.points.size();
  for (const Variant& variant : plan.variants) {
    const Settings& settings = variant.settings;
    try {
      Analysis analysis = analyse(pattern_for(sample, plan.model, variant), settings, stream, {progress});
      for (MarkTest& test : analysis.tests) {
        record.tests.push_back({test.failure.empty() ? test.envelope.p_value : kNaN, test.envelope.rejected,
                                analysis.intensity.bandwidth.value, analysis.smoothing_bandwidth,
                                std::move(test.failure), std::move(test.envelope.departures)});
      }
    } catch (const Untestable& error) {
      record.tests.insert(record.tests.end(),
                          sample.marks.size() * settings.statistics.size() * settings.weightings.size(),
                          {.failure = error.what()});
    }
  }
  return record;
}

PatternResult replay_replicate(const Study& study, std::size_t cell, std::uint32_t replicate, std::size_t variant) {
  const CellPlan& plan = study.cells[cell];
  const Variant& chosen = plan.variants[variant];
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
