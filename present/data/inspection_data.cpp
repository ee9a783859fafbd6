#include "present/data/inspection_data.hpp"

#include <nlohmann/json.hpp>

#include "present/data/result_json.hpp"
#include "present/words/inspection.hpp"

namespace marklab {

DataTable inspection_rows(const Inspection& inspection) {
  DataTable rows;
  for (const ColumnSummary& column : inspection.columns) {
    rows.add_row({{"column", column.name},
                  {"kind", std::string(name_of(column.kind))},
                  {"coordinate", axis_of(inspection, column)},
                  {"missing", static_cast<double>(column.missing)},
                  {"distinct", static_cast<double>(column.distinct)},
                  {"minimum", column.least},
                  {"maximum", column.most},
                  {"examples", join(column.examples)},
                  {"problem", column.problem}});
  }
  return rows;
}

std::string inspection_json(const Inspection& inspection, const std::string& next) {
  Json json{{"version", release_version()}, {"source", inspection.source}, {"format", inspection.format}};
  json["layout"] = inspection.known_export != nullptr ? Json(inspection.known_export->name) : Json();
  json["rows"] = inspection.rows;
  json["matrix_marks"] = inspection.matrix ? inspection.matrix->marks : 0;
  json["coordinates"] = inspection.coordinates;
  json["system"] = inspection.system;
  json["columns"] = rows_json(inspection_rows(inspection));
  json["warnings"] = warnings_of(inspection);
  json["errors"] = inspection.errors;
  json["next_command"] = next;
  return to_text(json);
}

SettingList inspection_facts(const Inspection& inspection, const std::string& next) {
  const auto lines = [](std::vector<std::string> texts) {
    for (std::string& text : texts) text = printable(text);
    return join(texts, "\n");
  };
  return {{"format", inspection.format},
          {"layout", inspection.known_export != nullptr ? inspection.known_export->name : ""},
          {"rows", std::to_string(inspection.rows)},
          {"coordinates", lines(inspection.coordinates)},
          {"warnings", lines(warnings_of(inspection))},
          {"errors", lines(inspection.errors)},
          {"next_command", next}};
}

}  // namespace marklab
