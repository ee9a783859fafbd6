#include "operations/study_input.hpp"

#include <filesystem>

#include "studies/curve_summary.hpp"
#include "studies/summary.hpp"

namespace marklab {

std::vector<Argument> study_arguments() {
  return {{.name = "study",
           .value = "FILE.yaml",
           .help = "The study file.",
           .use = Argument::Use::kRequired,
           .place = Argument::Place::kPositional},
          {.name = "seed",
           .value = "N",
           .help = "The seed of the random numbers.",
           .by_default = "the study file's seed",
           .section = Argument::Section::kOutput},
          scripts_argument()};
}

Argument scripts_argument() {
  return {.name = "allow_scripts",
          .help =
              "Allow the study to run scripts of its own, in R, Python or another language. Give this only for a study "
              "that you trust.",
          .section = Argument::Section::kOutput};
}

void require_scripts_allowed(const StudyOptions& options, const Study& study) {
  if (!options.allow_scripts && !study.scripts->names().empty()) refuse_scripts(study.scripts->names());
  study.scripts->allow();
}

StudyOptions parse_study(const Request& request) {
  StudyOptions options{request.text("study")};
  options.overrides.replicates = request.whole("replicates", 1, kMostReplicates);
  options.overrides.seed = request.seed();
  options.allow_scripts = request.has("allow_scripts");
  return options;
}

Study open_study(const StudyOptions& options, const Host& host) {
  Study study = load_study(options.path, options.overrides);
  host.warn_all(study.warnings);
  if (options.allow_scripts) study.scripts->allow();
  return study;
}

std::string default_output(const StudyOptions& options, const std::string& ending) {
  return std::filesystem::path(options.path).stem().string() + ending;
}

const std::vector<Format>& table_formats() {
  static const std::vector formats{Format::kTable, Format::kCsv, Format::kJson, Format::kMarkdown, Format::kLatex};
  return formats;
}

Reply curves_reply(const std::string& results, Format format) {
  const ResultsFile file(results);
  const Design& design = file.design();
  if (!design.keep_curves) fail("{} holds no curves. Add keep_curves: true to the study, and run it afresh", results);
  const auto curves = summarise_curves(file);
  const Tally tally = file.tally();

  TextTable table = curve_summary_table(design, curves);
  for (const std::string& note : describe_gaps(tally)) table.notes.push_back(note);
  Reply reply;
  // There is a row for each rate and distance, so the rows are made only if they are wanted.
  reply.rows = [design, curves] { return curve_summary_rows(design, curves); };
  const bool shows_rows = format == Format::kCsv || format == Format::kJson;
  reply.text = format_table(shows_rows ? reply.rows() : DataTable(), table, format);
  reply.provenance = provenance_of(design, file.version());
  if (!tally.complete()) reply.caveat = describe_partial(tally);
  return reply;
}

std::vector<Argument> replicate_arguments() {
  return {{.name = "scenario", .value = "NAME", .help = "The name of the scenario.", .use = Argument::Use::kRequired},
          {"replicate", "N", "The number of the replicate, counted from 1.", "1"},
          {.name = "parameter",
           .value = "NAME=VALUE",
           .help = "The value of one of the study's parameters.",
           .use = Argument::Use::kRepeated}};
}

ReplicateChoice parse_replicate(const Request& request) {
  return {request.text("scenario"), request.list("parameter"),
          static_cast<std::uint32_t>(request.whole("replicate", 1, kMostReplicates).value_or(1))};
}

Reply table_reply(std::string text, DataTable rows, ResultProvenance provenance) {
  Reply reply;
  reply.text = std::move(text);
  reply.rows = [rows = std::move(rows)] { return rows; };
  reply.provenance = std::move(provenance);
  return reply;
}

Reply summary_reply(const Tally& tally, Format format, const std::string& version) {
  Reply reply =
      table_reply(format_summary(tally, format, version), summary_rows(tally), provenance_of(tally.design(), version));
  if (!tally.complete()) reply.caveat = describe_partial(tally);
  return reply;
}

Argument results_argument() {
  return {.name = "results",
          .value = "FILE.h5",
          .help = "The study's results file.",
          .use = Argument::Use::kRequired,
          .place = Argument::Place::kPositional};
}

}  // namespace marklab
