#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "operations/study_input.hpp"
#include "studies/dry_run.hpp"
#include "studies/runner.hpp"

namespace marklab {
namespace {

Shard shard_of(const Request& request) {
  if (!request.has("shard")) return {};
  return at_place(spelt("shard"), [&] {
    const auto parts = split(request.text("shard"), '/');
    if (parts.size() != 2) fail("{} should read I/N, as in 2/8", quote(request.text("shard")));
    const auto count = static_cast<std::uint32_t>(parse_whole(parts[1], 1, Shard::kMost));
    return Shard{static_cast<std::uint32_t>(parse_whole(parts[0], 1, count)), count};
  });
}

Reply perform_run(const Request& request) {
  const Shard shard = shard_of(request);
  const Study study = study_of(request);
  require_leave(request, study);
  const std::string out = output_of(request, shard.count > 1 ? fmt::format("-{}.h5", shard.index) : ".h5");
  if (request.has("dry_run")) return {describe_dry_run(study, out, {shard, request.has("force")})};
  const Tally tally = run_study(
      study, out,
      {shard, request.has("force"), nullptr, request.host.meter(study.design.name), request.host.defer_stop()});
  require_a_test(tally);
  if (!request.has("out")) request.host.tell("The results are in " + out);
  Reply reply = summary_reply(tally);
  const auto& rates = study.design.rates;
  if (std::none_of(rates.begin(), rates.end(), [](const Rate& rate) { return rate.is_test(); }))
    reply.text = curves_reply(out).text;
  return reply;
}

}  // namespace

Operation run_operation() {
  return Operation{"run", "Run a simulation study, or what is missing of it", study_arguments(), perform_run}.with(
      {{"out", "FILE.h5", "The results file [the study file's name, with .h5, in this folder]"},
       {"replicates", "N", "In place of the study's count"},
       {"shard", "I/N", "Run only part I of N"},
       {"dry_run", "", "List the design, and estimate time and disk"},
       threads_argument(),
       force_argument()});
}

}  // namespace marklab
