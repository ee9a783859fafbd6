#include "present/data/result_json.hpp"

#include <nlohmann/json.hpp>

#include "core/space/network/network.hpp"
#include "inference/plan/option_table.hpp"
#include "present/curve_list.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"

namespace marklab {
namespace {

void write(const Json& json, std::size_t indent, std::string& text) {
  if (!json.is_structured() || json.empty() || (json.is_array() && !json[0].is_structured() && !json[0].is_string())) {
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  text += json.is_array() ? '[' : '{';
  for (auto item = json.begin(); item != json.end(); ++item) {
    text.append(item == json.begin() ? "\n" : ",\n").append(indent + 2, ' ');
    if (json.is_object()) {
      write(item.key(), 0, text);
      text += ": ";
    }
    write(*item, indent + 2, text);
  }
  text.append("\n").append(indent, ' ') += json.is_array() ? ']' : '}';
}

void add_model(Json& json, const ModelFit& fit) {
  for (const auto& [name, value] : fit.parameters) json["model"][name] = value;
  if (!fit.coefficients.empty()) json["model"]["coefficients"] = fit.coefficients;
}

}  // namespace

void add_envelope(Json& json, const Envelope& envelope, const std::vector<double>& r) {
  json["p_value"] = envelope.p_value;
  json["rejected"] = envelope.rejected;
  json["departures"] = Json::array();
  for (const Departure& run : envelope.departures) {
    json["departures"].push_back(
        {{"from", r[run.first]}, {"to", r[run.last]}, {"side", run.above ? "above" : "below"}});
  }
  if (envelope.observed.empty()) return;
  json["r"] = r;
  json["observed"] = envelope.observed;
  json["central"] = envelope.central;
  json["lower"] = envelope.lower;
  json["upper"] = envelope.upper;
}

Json data_json(const Dataset& data) {
  Json json = Json::object();
  if (!data.subset.empty()) json["group"] = data.subset;
  if (data.known_export != nullptr) json["layout"] = data.known_export->name;
  if (!data.projection.empty()) json["projection"] = data.projection;
  json["points"] = data.pattern.points.size();
  json["dropped"] = {{"missing", data.missing_rows.size()}, {"outside", data.outside_rows.size()}};
  json["dropped_rows"] = {{"missing", data.missing_rows}, {"outside", data.outside_rows}};
  const Space& space = *data.pattern.space;
  const auto* network = dynamic_cast<const Network*>(&space);
  const Box& box = network != nullptr ? network->extent() : space.box();
  Json& region = json[network != nullptr ? "network" : "window"];
  region = {{space.kind().measure, space.size()}, {"box", {box.x0, box.x1, box.y0, box.y1}}};
  if (space.kind().axes == 3) region["box"].insert(region["box"].end(), {box.z0, box.z1});
  if (network == nullptr) return json;
  const auto components = network->graph().components();
  region["segments"] = components.size();
  region["components"] = *std::max_element(components.begin(), components.end()) + 1;
  json["moved"] = {{"mean", data.mean_move}, {"most", data.longest_move}};
  return json;
}

Json analysis_json(const PatternResult& result) {
  Json json = data_json(result.data);
  const Json settings = settings_json(result);
  json["pairs"] = result.pairs;
  json["undefined_distances"] = result.main_estimate().undefined_distances;
  json["intensity"] = {{"method", settings["intensity"]}, {"bandwidth", result.intensity.bandwidth.value}};
  json["smoothing"] = {{"kernel", settings["smoothing"]}, {"bandwidth", result.main_estimate().smoothing_bandwidth}};
  add_model(json, result.model);
  json["seed"] = result.seed.value;
  if (result.seed.replicate > 0) json["replicate"] = result.seed.replicate;
  json["settings"] = settings;
  add_provenance(json, result.version, resolved_settings(result));
  json["warnings"] = warnings_of(result);
  return json;
}

Json test_names_json(const Pattern& pattern, const MarkTest& test) {
  static const Marks none;
  const Marks& marks = test.is_of_points_alone() ? none : pattern.marks[test.mark];
  Json json{{"mark", marks.name},
            {"statistic", test.statistic.name},
            {"weighting", name_of(test.weighting)},
            {"function", name_of(test.function)}};
  if (!marks.against.empty()) json["against"] = marks.against[0].name;
  return json;
}

std::string to_text(const Json& json) {
  std::string text;
  write(json, 0, text);
  return text + '\n';
}

Json settings_json(const Result& result) {
  const Plan& plan = result.plan;
  Json json = Json::object();
  for (const Setting& setting : plan.settings) json[setting.option->name] = setting.value;
  if (plan.has_marks()) {
    // If every statistic is a K-function, these differ from what the options say.
    const FunctionPlan& main = plan.functions[plan.main_function()];
    json.update({{"function", name_of(main.function)},
                 {"correction", name_of(main.correction)},
                 {"smoothing", name_of(main.smoothing)}});
  }
  if (plan.purpose == Purpose::kComparison)
    json.update({{"r_max", exact_number(result.r.back())},
                 {"smoothing_bandwidth", exact_number(result.main_estimate().smoothing_bandwidth)}});
  return json;
}

std::string envelope_json(const Envelope& envelope, const std::vector<double>& r, const EnvelopePlan& plan) {
  Json json = Json::object();
  add_provenance(json, release_version(), resolved_settings(plan));
  add_envelope(json, envelope, r);
  return to_text(json);
}

Json test_json(const PatternResult& result, const MarkTest& test) {
  Json entry = test_names_json(result.data.pattern, test);
  if (test.failure.empty()) {
    entry["p_adjusted"] = test.p_holm;
    entry["p_fdr"] = test.p_fdr;
    entry["null_model"] = result.plan.setting("null_model");
    add_model(entry, result.model);
    static const NullFit none;
    const NullFit& fit = test.is_of_points_alone() ? none : result.fits.at(test.mark);
    if (fit.family) entry["trend_marks"] = name_of(*fit.family);
    if (fit.field)
      entry["field"] = {
          {"smoothness", fit.field->smoothness}, {"range", fit.field->range}, {"noise", 1 - fit.field->share}};
    if (fit.first_field) entry["link"] = fit.link;
    add_envelope(entry, test.envelope, result.r);
  } else {
    entry["reason"] = test.failure;
  }
  return entry;
}

Json findings_json(const PatternResult& result, const std::vector<std::string>& findings) {
  Json json = analysis_json(result);
  json["findings"] = findings;
  json["trends"] = Json::array();
  for (const TrendSign& sign : result.trend_signs) {
    json["trends"].push_back({{"mark", result.data.pattern.marks[sign.mark].name},
                              {"explained_share", sign.mean_share},
                              {"spread_changes", sign.spread_changes},
                              {"plain_mean", sign.plain_mean},
                              {"weighted_mean", sign.weighted_mean}});
  }
  json["untested"] = Json::array();
  json["tests"] = Json::array();
  return json;
}

std::string tests_json(const PatternResult& result) {
  Json json = findings_json(result, findings(result));
  for (const MarkTest& test : result.tests) {
    json[test.failure.empty() ? "tests" : "untested"].push_back(test_json(result, test));
  }
  return to_text(json);
}

std::string curves_json(const PatternResult& result) {
  Json json = analysis_json(result);
  json["r"] = result.r;
  for (const Curve& curve : listed_curves(result)) {
    json["curves"].push_back({{"function", curve.function},
                              {"mark", curve.mark.empty() ? Json() : Json(curve.mark)},
                              {"statistic", curve.statistic.empty() ? Json() : Json(curve.statistic)},
                              {"weighting", name_of(curve.weighting)},
                              {"values", curve.values}});
  }
  return to_text(json);
}

std::string maps_json(const PatternResult& result) {
  const Maps& maps = result.maps;
  Json json = data_json(result.data);
  json["seed"] = result.seed.value;
  add_provenance(json, result.version, resolved_settings(result));
  json["bandwidth"] = maps.bandwidth;
  add_model(json, result.model);
  for (const Point place : maps.places) {
    json["x"].push_back(place.x);
    json["y"].push_back(place.y);
    if (maps.axes == 3) json["z"].push_back(place.z);
  }
  json["intensity"] = maps.intensity;
  json["marks"] = Json::array();
  for (const MarkMap& map : maps.marks) {
    json["marks"].push_back({{"mark", map.name}, {"mean", map.mean}, {"variance", map.variance}});
  }
  return to_text(json);
}

std::string failure_json(const std::string& subset, const std::string& error) {
  return to_text(Json{{"group", subset}, {"error", error}, {"tests", Json::array()}});
}

Json row_json(const Fields& row) {
  // From this size on, a whole number is written with an exponent.
  constexpr double kLargestInteger = 1e16;
  Json json = Json::object();
  for (const auto& [name, value] : row) {
    const double* number = std::get_if<double>(&value);
    const bool is_whole = number != nullptr && std::abs(*number) < kLargestInteger && *number == std::floor(*number);
    json[name] = is_whole ? Json(static_cast<std::int64_t>(*number))
                          : std::visit([](const auto& each) { return Json(each); }, value);
  }
  return json;
}

Json rows_json(const DataTable& table) {
  Json rows = Json::array();
  for (std::size_t k = 0; k < table.size(); ++k) rows.push_back(row_json(table.row(k)));
  return rows;
}

void add_provenance(Json& json, const std::string& version, const SettingList& resolved) {
  json["version"] = version;
  Json& settings = json["resolved"] = Json::object();
  for (const auto& [name, value] : resolved) settings[name] = value;
}

}  // namespace marklab
