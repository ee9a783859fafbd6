#pragma once

#include <string>
#include <vector>

#include "io/patterns/curve_table.hpp"
#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"

namespace marklab {

std::string format_p(double p);

/// "above from 2.6 to 50", with at most a few runs named.
std::string describe_departures(const Envelope& envelope, const std::vector<double>& r);

/// A row for each test.
TextTable tests_table(const PatternResult& result);

/// What was found, in plain words: a sentence or two for each test that rejects, and a word on any trend.
std::vector<std::string> findings(const PatternResult& result);

/// The data, the tests, the findings and the settings, for a terminal.
std::string to_text(const PatternResult& result);

/// Tells of a test on curves that were computed elsewhere.
std::string envelope_text(const Envelope& envelope, const CurveTable& given, const EnvelopePlan& plan);

}  // namespace marklab
