#pragma once

// What the operations on studies and results files share: their arguments, their typed options, and their replies.

#include "operations/operation.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

struct StudyOptions {
  std::string path;
  Overrides overrides;
  bool allow_scripts = false;
};

/// Picks one replicate of one cell.
struct ReplicateChoice {
  std::string scenario;
  std::vector<std::string> parameters;  ///< Each reads NAME=VALUE.
  std::uint32_t replicate = 1;
};

std::vector<Argument> study_arguments();
std::vector<Argument> replicate_arguments();
Argument scripts_argument();
Argument results_argument();
const std::vector<Format>& table_formats();

StudyOptions parse_study(const Request& request);
ReplicateChoice parse_replicate(const Request& request);

/// Reads the study file, and gives its warnings to the host. Its scripts may run only if the options allow it.
Study open_study(const StudyOptions& options, const Host& host);

/// Throws ScriptsRefused at once if the study has scripts that the options do not allow, before any work is done.
void require_scripts_allowed(const StudyOptions& options, const Study& study);

/// Returns the study file's name with this ending, for a results file in the current folder.
std::string default_output(const StudyOptions& options, const std::string& ending);

Reply table_reply(std::string text, DataTable rows, ResultProvenance provenance);

/// Returns a study's rates. `version` is that of the marklab which wrote them.
Reply summary_reply(const Tally& tally, Format format = Format::kTable, const std::string& version = release_version());

/// Returns a study's mean curves. Throws InputError if the file holds no curves.
Reply curves_reply(const std::string& results, Format format = Format::kTable);

}  // namespace marklab
