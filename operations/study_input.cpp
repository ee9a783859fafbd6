#include "operations/study_input.hpp"

#include "cli/console.hpp"

namespace marklab {

std::vector<Argument> study_arguments() {
  return {{"study", "STUDY.yaml", "The study file", Argument::Use::kRequired},
          {"--seed", "S", "In place of the study's seed"}};
}

Study study_of(const Invocation& invocation) {
  Study study = load_study(invocation.text("study"), {invocation.whole("--replicates", 1, kMostReplicates),
                                                      invocation.whole("--seed", 0, ~std::uint64_t{0})});
  warn(study.warnings);
  return study;
}

std::vector<Argument> replicate_arguments() {
  return {{"--scenario", "NAME", "The scenario", Argument::Use::kRequired},
          {"--replicate", "K", "The replicate, from 1 [1]"},
          {"--parameter", "NAME=VALUE", "A parameter's value; repeat it for each", Argument::Use::kRepeated}};
}

std::size_t cell_of(const Invocation& invocation, const Design& design) {
  return find_cell(design, invocation.text("--scenario"), invocation.list("--parameter"));
}

Argument results_argument() { return {"results", "FILE.h5", "A results file", Argument::Use::kRequired}; }

}  // namespace marklab
