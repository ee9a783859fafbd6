#include "present/data/slide_screen_data.hpp"

#include <nlohmann/json.hpp>

#include "present/data/result_json.hpp"
#include "present/words/slide_screen.hpp"

namespace marklab {
namespace {

Fields screened_fields(const ScreenResult& result, std::size_t place) {
  const ScreenedMark& row = result.findings.ranking[place];
  const bool is_control = result.is_control(row);
  return {{"rank", static_cast<double>(place + 1)},
          {"mark", result.mark_of(row).name},
          {"score", row.score},
          {"scale", row.scale},
          {"p_value", row.p_value},
          {"p_fdr", row.p_fdr},
          {"reason", is_control && row.failure.empty() ? "a control is not ranked among the marks" : row.failure},
          {"passes", row.passes},
          {"control", result.mark_of(row).control},
          {"mark_id", result.data.mark_ids[row.mark]}};
}

}  // namespace

DataTable screen_rows(const ScreenResult& result) {
  DataTable table;
  for (std::size_t place = 0; place < result.findings.ranking.size(); ++place)
    table.add_row(screened_fields(result, place));
  return table;
}

std::string screen_json(const ScreenResult& result) {
  const ResultProvenance provenance = provenance_of(result);
  Json json = {{"points", result.point_count()}, {"groups", Json::array()}};
  for (const Dataset& subset : result.data.subsets) json["groups"].push_back(data_json(subset));
  for (const SubsetFailure& failure : result.left_out)
    json["groups"].push_back({{"group", failure.subset}, {"error", failure.reason}});
  json["seed"] = result.plan.seed;
  add_provenance(json, provenance.version, provenance.settings);
  for (std::size_t grid = 0; grid < result.findings.sides.count; ++grid)
    json["scales"].push_back(result.findings.sides.side(grid));
  json["warnings"] = warnings_of(result);
  json["findings"] = screen_findings(result);
  for (const std::string& sentence : control_findings(result)) json["findings"].push_back(sentence);
  json["next_command"] = result.next_command;
  json["marks"] = json["controls"] = Json::array();
  for (std::size_t place = 0; place < result.findings.ranking.size(); ++place)
    json[result.is_control(result.findings.ranking[place]) ? "controls" : "marks"].push_back(
        row_json(screened_fields(result, place)));
  return to_text(json);
}

}  // namespace marklab
