#pragma once

// Writes results as JSON. The functions that return a Json make the parts that several kinds of result share, and the
// functions that return a string make whole documents. The output calls a subset a "group".

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "present/data/data_table.hpp"
#include "present/pattern_result.hpp"
#include "present/provenance.hpp"

namespace marklab {

using Json = nlohmann::ordered_json;

/// Returns indented JSON, with each list of numbers on one line. Numbers read back exactly, and NaN becomes null.
std::string to_text(const Json& json);

/// Returns every option as the plan records it, whether or not the analysis used it.
Json settings_json(const Result& result);
/// Describes the points, their space, and the rows that were dropped.
Json data_json(const Dataset& data);
/// Describes the data, how the result was made, and its warnings. The tests are left out.
Json analysis_json(const PatternResult& result);
Json test_names_json(const Pattern& pattern, const MarkTest& test);
Json test_json(const PatternResult& result, const MarkTest& test);

/// Returns `analysis_json` with the findings and trends, and with empty lists "tests" and "untested" to be filled.
Json findings_json(const PatternResult& result, const std::vector<std::string>& findings);

/// Adds the p-value, the decision and the departures, and the curves if the envelope has kept them.
void add_envelope(Json& json, const Envelope& envelope, const std::vector<double>& r);

std::string envelope_json(const Envelope& envelope, const std::vector<double>& r, const EnvelopePlan& plan);
std::string tests_json(const PatternResult& result);
std::string curves_json(const PatternResult& result);
std::string maps_json(const PatternResult& result);
/// Returns the document that stands in for a subset which could not be analysed.
std::string failure_json(const std::string& subset, const std::string& error);

/// Returns an object with the row's fields. A whole number is written without a decimal point.
Json row_json(const Fields& row);
Json rows_json(const DataTable& table);

/// Adds the fields "version" and "resolved".
void add_provenance(Json& json, const std::string& version, const SettingList& resolved);

}  // namespace marklab
