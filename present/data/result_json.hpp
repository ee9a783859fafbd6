#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "core/intensity/maps.hpp"
#include "present/curve_list.hpp"
#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"
#include "present/provenance.hpp"

namespace marklab {

using Json = nlohmann::ordered_json;

/// Indented, with each list of numbers on one line. Numbers read back exactly, and not-a-number is null.
std::string to_text(const Json& json);

Json settings_json(const Result& result);
Json data_json(const Dataset& data);
/// All but the tests.
Json analysis_json(const PatternResult& result);
Json test_names_json(const Pattern& pattern, const MarkTest& test);
Json test_json(const PatternResult& result, const MarkTest& test);

/// With empty lists for the tests and the untested.
Json findings_json(const PatternResult& result, const std::vector<std::string>& findings);

void add_envelope(Json& json, const Envelope& envelope, const std::vector<double>& r);

std::string envelope_json(const Envelope& envelope, const std::vector<double>& r, const EnvelopePlan& plan);
std::string tests_json(const PatternResult& result);
std::string curves_json(const PatternResult& result);
std::string maps_json(const PatternResult& result);
std::string failure_json(const std::string& group, const std::string& error);

/// Returns an object with the row's fields. A whole number is written without a decimal point.
Json row_json(const Fields& row);
Json rows_json(const DataTable& table);

/// Adds the fields "version" and "resolved".
void add_provenance(Json& json, const std::string& version, const SettingList& resolved);

}  // namespace marklab
