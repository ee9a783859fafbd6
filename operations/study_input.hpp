#pragma once

#include "operations/operation.hpp"
#include "studies/study_file/study.hpp"
#include "studies/tally.hpp"

namespace marklab {

/// The study file, and the options that override it.
std::vector<Argument> study_arguments();
Study study_of(const Request& request, Overrides overrides = {});

Argument scripts_argument();

/// Allows the study's scripts if the request does, and otherwise refuses a study that has any.
void require_leave(const Request& request, const Study& study);

/// The option `out`, or else the study file's name with this ending.
std::string output_of(const Request& request, const std::string& ending);

const std::vector<Format>& table_formats();

/// The options that pick one replicate of one cell.
std::vector<Argument> replicate_arguments();
std::size_t cell_of(const Request& request, const Design& design);

Argument results_argument();

/// A study's mean curves, likewise.
Reply curves_reply(const std::string& results, Format format = Format::kTable);

/// A study's rates, in a format of `summary`.
Reply summary_reply(const Tally& tally, Format format = Format::kTable);

}  // namespace marklab
