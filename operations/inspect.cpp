// The command inspect: shows what marklab makes of a file, without a test.

#include "io/formats/file_format.hpp"
#include "io/matrix/hdf5_input.hpp"
#include "io/matrix/matrix_market.hpp"
#include "io/matrix/tenx_matrix.hpp"
#include "operations/datasets.hpp"
#include "present/data/inspection_data.hpp"
#include "present/words/inspection.hpp"

namespace marklab {
namespace {

const std::vector kInspectFormats{Format::kTable, Format::kCsv, Format::kJson};

struct InspectOptions : PatternOptions {
  /// The user's options about the data, in the order of the help. The next command repeats them.
  std::vector<std::pair<std::string, std::vector<std::string>>> given;
};

std::vector<Argument> inspect_arguments() {
  auto arguments = input_arguments(false);
  std::erase_if(arguments,
                [](const Argument& argument) { return argument.name == "seed" || argument.name == "covariate"; });
  return arguments;
}

InspectOptions parse_inspect(const Request& request) {
  InspectOptions options{parse_pattern_options(request, kInspectFormats)};
  for (const Argument& argument : inspect_arguments()) {
    if (request.has(argument.name) && argument.name != "data" && argument.name != "threads")
      options.given.emplace_back(argument.name, request.list(argument.name));
  }
  return options;
}

/// Adds the shapes of a file that could be a window or a network, and returns whether it has any.
bool add_shapes_of(const TableSource& source, Inspection& inspection) {
  if (source.path.empty() || source.path == "-" || is_hdf5_file(source.path)) return false;
  const File file = read_file(source.path);
  const auto layers = read_layers(file, source.options.encoding);
  if (inspection.format.empty() && !layers.empty())
    inspection.format =
        format_of(file).kind == FileKind::kGis ? format_of(file).name : (is_json(file.bytes) ? "GeoJSON" : "WKT");
  return add_shapes(layers, inspection);
}

/// Reads the table of points. Where only its marks cannot be joined, or it is a table of counts whose header lacks a
/// name for the first column, the table is still shown. `errors` then gets the reason.
Table read_as_far_as_possible(DataOptions data, std::vector<std::string>& errors) {
  try {
    return read_points(data);
  } catch (const InputError& error) {
    if (data.table.path == "-") throw;  // Standard input cannot be read again.
    const bool had_marks = !data.marks.path.empty();
    data.marks = {};
    data.table.options.is_matrix = !had_marks;
    try {
      Table table = read_points(data);
      if (had_marks || table.columns()[0].empty()) {
        errors.emplace_back(error.what());
        return table;
      }
    } catch (const InputError&) {
      throw InputError(error.what());
    }
    throw;
  }
}

Inspection inspect_data(const DataOptions& data) {
  const std::string& path = data.table.path;
  const bool is_hdf5 = is_hdf5_file(path);
  if (const auto matrix = is_hdf5 ? read_tenx_matrix(path) : read_matrix_market(path))
    return inspect_matrix(*matrix, is_hdf5 ? "10x's matrix of counts" : "Matrix Market");
  std::optional<Table> table;
  std::vector<std::string> errors;
  try {
    table.emplace(read_as_far_as_possible(data, errors));
  } catch (const InputError&) {
    Inspection shapes{.source = path};
    if (!add_shapes_of(data.table, shapes)) throw;
    return shapes;
  }
  Inspection inspection = inspect_table(*table, data.selection);
  if (!errors.empty() && !data.marks.path.empty()) {
    inspection.errors = errors;
    inspection.next = {.command = "inspect"};
  }
  if (is_hdf5) inspection.format = "AnnData";
  if (table->system() || inspection.coordinates.empty()) add_shapes_of(data.table, inspection);
  return inspection;
}

std::string next_command(const InspectOptions& options, const NextStep& next) {
  auto all = next.data.empty() ? options.given : decltype(options.given)();
  for (const auto& option : next.options) {
    const auto same =
        std::find_if(all.begin(), all.end(), [&](const auto& given) { return given.first == option.first; });
    if (same == all.end()) {
      all.push_back({option.first, {option.second}});
    } else if (option.first == "by" || option.first == "where") {
      same->second.push_back(option.second);
    }
  }
  std::vector<std::string> spellings;
  spellings.reserve(all.size());
  for (const auto& [name, values] : all) spellings.push_back(spelt_list(name, values));
  return spelt_call(next.command, next.data.empty() ? options.data.table.path : next.data, spellings);
}

Reply perform_inspect(const InspectOptions& options, const Host& host) {
  const Inspection inspection = inspect_data(options.data);
  const std::string next = next_command(options, inspection.next);
  Reply reply;
  reply.rows = [rows = inspection_rows(inspection)] { return rows; };
  reply.provenance.settings = inspection_facts(inspection, next);
  switch (options.output.format) {
    case Format::kCsv:
      host.warn_all(warnings_of(inspection));
      host.warn_all(inspection.errors);
      reply.text = to_csv(reply.rows());
      break;
    case Format::kJson: reply.text = inspection_json(inspection, next); break;
    default: reply.text = inspection_text(inspection, next);
  }
  return reply;
}

}  // namespace

Operation inspect_operation() {
  Operation operation{.name = "inspect",
                      .summary = "Show how marklab reads a file, and what to try next",
                      .description =
                          "Use this command first on any new file. It prints the file's format, its columns and "
                          "coordinates, and any warning that a test would give. It runs no test.",
                      .run = parsed_by(parse_inspect, perform_inspect)};
  operation.examples = {
      {"Look at a table of trees", "marklab inspect configs/stems.csv"},
      {"Check that the trees lie in their plot", "marklab inspect configs/stems.csv --window 0,100,0,80"}};
  operation.common_options = {"mark", "window", "marks_from"};
  operation.add(inspect_arguments());
  operation.add({format_argument(kInspectFormats)});
  return operation;
}

}  // namespace marklab
