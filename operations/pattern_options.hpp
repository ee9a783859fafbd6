#pragma once

// The options that all operations on patterns share, and how they are parsed.

#include <string>
#include <vector>

#include "io/patterns/pattern_source.hpp"
#include "operations/operation.hpp"
#include "operations/report_output.hpp"

namespace marklab {

/// Where a table comes from: the caller's memory, or else a file.
struct TableSource {
  const GivenData* given;
  std::string path;
  TableOptions options;
};

/// Where marks come from that are kept apart from the points, and how they are joined to them.
struct MarksSource {
  std::string path;
  std::vector<std::string> point_ids;
  std::vector<std::string> mark_ids;
  std::string matrix;
  std::string names;  ///< This column of an AnnData's var names the marks.
};

struct DataOptions {
  TableSource table;
  std::string obsm;
  MarksSource marks;
  Selection selection;
};

struct OutputOptions {
  Format format = Format::kTable;
  bool has_subsets = false;  ///< Whether there is a result for each of several subsets or variants.
  bool full = false;         ///< Whether every result is told in words, however many there are.
};

struct PatternOptions {
  DataOptions data;
  AnalysisOptions analysis;
  std::uint64_t seed = 1;
  OutputOptions output;
  ReportOutput report;
};

/// Returns the arguments that say which points, marks and space to read, with the seed and the threads.
std::vector<Argument> input_arguments(bool needs_mark);

/// `argument` is the name of the argument that holds the path. The result refers to the request's data in memory.
TableSource parse_table_source(const Request& request, const std::string& argument);

/// The result refers to the request's data in memory. The first of the formats is the default.
PatternOptions parse_pattern_options(const Request& request, const std::vector<Format>& formats);

}  // namespace marklab
