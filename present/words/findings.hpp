#pragma once

// Words what the tests of one pattern found. The other kinds of result use its wording of p-values and departures too.

#include <string>
#include <vector>

#include "io/patterns/curve_table.hpp"
#include "present/data/text_table.hpp"
#include "present/pattern_result.hpp"
#include "present/stretches.hpp"

namespace marklab {

std::string format_p(double p);

/// Says where a curve leaves its envelope, as in "above from 2.6 to 50". Only the first few departures on each side are
/// named one by one.
std::string describe_departures(const Envelope& envelope, const CurveDistances& distances);

/// Returns a table with a row for each test.
TextTable tests_table(const PatternResult& result);

/// Returns a sentence that counts the rejections, then a sentence for each test that rejects, and then any rival
/// explanations, such as a trend.
std::vector<std::string> findings(const PatternResult& result);

/// Returns the data, the tests, the findings and the methods, as text for a terminal.
std::string to_text(const PatternResult& result);

/// Tells of a test on curves that were computed elsewhere.
std::string envelope_text(const Envelope& envelope, const CurveTable& given, const EnvelopePlan& plan);

/// Returns a row for each test, with its p-values. The adjusted ones are shown if the pattern has several marks.
TextTable p_value_table(const Result& result, const Pattern& pattern, const std::string& last_heading,
                        const std::function<std::string(const MarkTest&)>& last_cell);

/// Gives the p-value of a test that rejects, and says so if it would not reject after Holm's adjustment.
std::string describe_p_value(const MarkTest& test, double alpha);

/// Names the distances at which a curve is on one side of its envelope, as in "from 2 to 5 and at 9". The text is empty
/// if there are none.
std::string describe_runs(const Envelope& envelope, const CurveDistances& distances, bool above);

}  // namespace marklab
