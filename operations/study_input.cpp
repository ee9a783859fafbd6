#include "operations/study_input.hpp"

#include "studies/summary.hpp"

namespace marklab {

std::vector<Argument> study_arguments() {
  return {{"study", "STUDY.yaml", "The study file", Argument::Use::kRequired, Argument::Place::kPositional},
          {"seed", "S", "In place of the study's seed"}};
}

Study study_of(const Request& request) {
  Study study = load_study(request.text("study"), {request.whole("replicates", 1, kMostReplicates),
                                                   request.whole("seed", 0, ~std::uint64_t{0})});
  request.warn(study.warnings);
  return study;
}

std::vector<Argument> replicate_arguments() {
  return {{"scenario", "NAME", "The scenario", Argument::Use::kRequired},
          {"replicate", "K", "The replicate, from 1 [1]"},
          {"parameter", "NAME=VALUE", "A parameter's value; repeat it for each", Argument::Use::kRepeated}};
}

std::size_t cell_of(const Request& request, const Design& design) {
  return find_cell(design, request.text("scenario"), request.list("parameter"));
}

Reply summary_reply(const Tally& tally, const std::string& format) {
  return {format_summary(tally, format),
          [rows = summary_rows(tally)] { return rows; },
          {},
          tally.complete() ? "" : describe_partial(tally)};
}

Argument results_argument() {
  return {"results", "FILE.h5", "A results file", Argument::Use::kRequired, Argument::Place::kPositional};
}

}  // namespace marklab
