#include "present/data/local_points.hpp"

#include <nlohmann/json.hpp>

#include "core/choices.hpp"
#include "inference/local/discoveries.hpp"
#include "present/data/result_json.hpp"
#include "present/data/result_tables.hpp"
#include "present/words/local.hpp"

namespace marklab {

DataTable local_rows(const PatternResult& result) {
  const Pattern& pattern = result.data.pattern;
  const auto& r = result.r;
  DataTable table;
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const MarkTest& test = result.tests[k];
    for (std::size_t point = 0; point < result.tests[k].points.size(); ++point) {
      const PointTest& own = result.tests[k].points[point];
      if (!own.is_tested) continue;
      const auto& runs = own.envelope.departures;
      const Fields place = Fields{{"point", static_cast<double>(point + 1)}} +
                           place_fields(pattern.points[point], pattern.space->kind().axes) +
                           Fields{{"row", static_cast<double>(result.data.rows.at(point) + 1)}};
      const Fields outcome{{"p_value", own.envelope.p_value},
                           {"p_fdr", own.p_fdr},
                           {"stands_out", stands_out(result, own)},
                           {"side", side_of(own.envelope)},
                           {"from", runs.empty() ? kNaN : r[runs[0].first]},
                           {"to", runs.empty() ? kNaN : r[runs.back().last]}};
      table.add_row(place + test_labels(result.mark_name(test), test) + outcome);
    }
  }
  return table;
}

std::string local_json(const PatternResult& result) {
  const Pattern& pattern = result.data.pattern;
  Json json = analysis_json(result);
  json["findings"] = local_findings(result);
  json["untested"] = Json::array();
  json["tests"] = Json::array();
  for (std::size_t k = 0; k < result.tests.size(); ++k) {
    const MarkTest& test = result.tests[k];
    Json names = test_names_json(pattern, test);
    for (std::size_t point = 0; point < result.tests[k].points.size(); ++point) {
      const PointTest& own = result.tests[k].points[point];
      Json entry = names;
      entry["point"] = point + 1;
      entry["row"] = result.data.rows.at(point) + 1;
      for (std::size_t axis = 0; const std::string& name : axis_names(pattern.space->kind().axes))
        entry[name] = pattern.points[point][axis++];
      if (own.is_tested) {
        entry["p_fdr"] = own.p_fdr;
        entry["stands_out"] = stands_out(result, own);
        add_envelope(entry, own.envelope, result.r);
      } else {
        entry["reason"] = "it has no neighbour, or its normaliser is 0";
      }
      json[own.is_tested ? "tests" : "untested"].push_back(std::move(entry));
    }
    if (test.failure.empty()) continue;
    names["reason"] = test.failure;
    json["untested"].push_back(std::move(names));
  }
  return to_text(json);
}

std::string points_geojson(const DataTable& rows, const std::string& system) {
  std::string text = R"({"type": "FeatureCollection", )";
  if (!system.empty())
    text += R"("crs": )" +
            Json{{"type", "name"}, {"properties", {{"name", system}}}}.dump(-1, ' ', false,
                                                                            Json::error_handler_t::replace) +
            ", ";
  text += R"("features": [)";
  for (std::size_t k = 0; k < rows.size(); ++k) {
    Json properties = row_json(rows.row(k));
    Json place = {properties["x"], properties["y"]};
    if (properties.contains("z")) place.push_back(properties["z"]);
    // QuPath shows the next three properties, and a GIS shows the plain fields of the row.
    properties["objectType"] = "detection";
    properties["measurements"] = {{"p_value", properties["p_value"]}, {"p_fdr", properties["p_fdr"]}};
    if (properties["stands_out"] == true)
      properties["classification"] = {
          {"name", properties["statistic"].get<std::string>() + " " + properties["side"].get<std::string>()}};
    const Json feature{
        {"type", "Feature"}, {"geometry", {{"type", "Point"}, {"coordinates", place}}}, {"properties", properties}};
    text += (k == 0 ? "\n" : ",\n") + feature.dump(-1, ' ', false, Json::error_handler_t::replace);
  }
  return text + "\n]}\n";
}

}  // namespace marklab
