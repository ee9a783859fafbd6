#include "operations/study_input.hpp"

#include <filesystem>
#include "studies/curve_summary.hpp"
#include "studies/summary.hpp"

namespace marklab {

std::vector<Argument> study_arguments() {
  return {{"study", "STUDY.yaml", "The study file", Argument::Use::kRequired, Argument::Place::kPositional},
          {"seed", "S", "In place of the study's seed"},
          scripts_argument()};
}

Argument scripts_argument() { return {"allow_scripts", "", "Run the study's own code in R, Python or the like"}; }

void require_leave(const Request& request, const Study& study) {
  if (!request.has("allow_scripts") && !study.scripts->names().empty()) refuse_scripts(study.scripts->names());
  study.scripts->allow();
}

Study study_of(const Request& request, Overrides overrides) {
  if (request.has("replicates")) overrides.replicates = request.whole("replicates", 1, kMostReplicates);
  overrides.seed = request.whole("seed", 0, ~std::uint64_t{0});
  Study study = load_study(request.text("study"), overrides);
  request.host.warn_all(study.warnings);
  if (request.has("allow_scripts")) study.scripts->allow();
  return study;
}

std::string output_of(const Request& request, const std::string& ending) {
  return request.has("out") ? request.text("out")
                            : std::filesystem::path(request.text("study")).stem().string() + ending;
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
  const auto rows = [design, curves] { return curve_summary_rows(design, curves); };
  Reply reply{.rows = rows, .caveat = tally.complete() ? "" : describe_partial(tally)};
  TextTable table = curve_summary_table(design, curves);
  for (const std::string& note : describe_gaps(tally)) table.notes.push_back(note);
  reply.text = format_table(rows(), table, format);
  return reply;
}

std::vector<Argument> replicate_arguments() {
  return {{"scenario", "NAME", "The scenario", Argument::Use::kRequired},
          {"replicate", "K", "The replicate, from 1 [1]"},
          {"parameter", "NAME=VALUE", "A parameter's value; repeat it for each", Argument::Use::kRepeated}};
}

std::size_t cell_of(const Request& request, const Design& design) {
  return find_cell(design, request.text("scenario"), request.list("parameter"));
}

Reply summary_reply(const Tally& tally, Format format) {
  return {format_summary(tally, format),
          [rows = summary_rows(tally)] { return rows; },
          {},
          tally.complete() ? "" : describe_partial(tally)};
}

Argument results_argument() {
  return {"results", "FILE.h5", "A results file", Argument::Use::kRequired, Argument::Place::kPositional};
}

}  // namespace marklab
