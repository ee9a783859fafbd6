// The command report: writes a study's report, with figures.

#include "core/base/error.hpp"
#include "operations/report_output.hpp"
#include "operations/study_input.hpp"
#include "studies/earlier_results.hpp"
#include "studies/replicate.hpp"
#include "studies/report/study_report.hpp"
#include "studies/store/results_file.hpp"

namespace marklab {
namespace {

/// Returns the study as it was computed, or nothing if this release cannot read its study file.
std::optional<Study> study_to_report(const ResultsFile& file, const Host& host) {
  try {
    Study study = as_computed(file);
    host.warn_all(study.warnings);
    return study;
  } catch (const InputError& error) {
    host.warn(
        fmt::format("The report shows no replicates and only a part of the Methods, because this release refuses the "
                    "study file: {}.",
                    error.what()));
    return std::nullopt;
  }
}

/// Replays the first replicate of each scenario, for a variant that has envelopes to show.
std::vector<Example> examples_of(const Study& study) {
  std::vector<Example> examples;
  for (const std::size_t cell : example_cells(study.design)) {
    Example& example = examples.emplace_back(Example{study.design.label(study.design.cells[cell])});
    const auto& variants = study.cells[cell].variants;
    const auto own = std::find_if(variants.begin(), variants.end(), has_envelopes);
    try {
      if (own == variants.end()) throw ScriptsRefused("no test has envelopes to show");
      example.result = replay_replicate(study, cell, 1, own - variants.begin());
    } catch (const ScriptsRefused&) {
      examples.pop_back();  // A report runs no code.
    } catch (const Untestable& error) {
      example.failure = error.what();
    }
  }
  return examples;
}

struct ReportOptions {
  ReportOutput output;
  std::string results;
};

ReportOptions parse_report(const Request& request) {
  ReportOptions options{ReportOutput(request, "out"), request.text("results")};
  if (!options.output.wanted())
    fail("say where the report goes, with {}, {} or both", spelt("out", "FILE.html"), spelt("figures", "DIR"));
  return options;
}

Reply perform_report(const ReportOptions& options, const Host& host) {
  const ResultsFile file(options.results);
  auto warnings = past_fault_warnings(file);
  host.warn_all(warnings);
  const std::optional<Study> study = study_to_report(file, host);
  if (study && study->was_misread) warnings.push_back(study->warnings.back());
  const Tally tally = file.tally();
  options.output.write(study_report(tally, summarise_curves(file), describe_study(tally, study, file.version()),
                                    study ? examples_of(*study) : std::vector<Example>(), file.source(), warnings),
                       host);
  return {};
}

}  // namespace

Operation report_operation() {
  Operation operation{.name = "report",
                      .summary = "Write a study's report, with tables, figures and a Methods section",
                      .description = "The report is one web page, which opens without a network.",
                      .is_for_studies = true,
                      .run = parsed_by(parse_report, perform_report)};
  operation.examples = {{"Write the report", "marklab report slope.h5 --out slope.html"},
                        {"Write only its figures, for a paper", "marklab report slope.h5 --figures slope-figures"}};
  operation.add({results_argument(),
                 {"out", "FILE.html", "The report to write."},
                 {"figures", "DIR", "Write the report's figures into this folder, as SVG files."},
                 threads_argument(),
                 force_argument()});
  return operation;
}

}  // namespace marklab
