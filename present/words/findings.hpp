#pragma once

// Words what the tests of one pattern found. The other kinds of result use its wording of p-values and departures too.

#include <span>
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

/// Returns the sentence that opens the findings, such as "3 of 4 tests reject random labelling at the level 0.05."
std::string count_of_rejections(const Plan& plan, std::size_t rejected, std::size_t tested);

/// Returns a sentence that counts the rejections, and then one for each test that rejects. After those come any remarks
/// on the smallest possible p-value and on the weightings, and last any rival explanations, such as a trend.
std::vector<std::string> findings(const PatternResult& result);

/// Returns the sentences as a list for a terminal, with a dash before each.
std::string as_list(std::span<const std::string> sentences);

/// Returns the data, the tests, the findings and the methods, as text for a terminal.
std::string to_text(const PatternResult& result);

/// Tells of a test on curves that were computed elsewhere.
std::string envelope_text(const Envelope& envelope, const CurveTable& given, const EnvelopePlan& plan);

/// Returns a row for each test, with its p-values. The adjusted ones are shown if the pattern has several marks.
TextTable p_value_table(const Result& result, const Pattern& pattern, const std::string& last_heading,
                        const std::function<std::string(const MarkTest&)>& last_cell);

/// Gives the p-value of a test that rejects, and says so if it would not reject after Holm's adjustment.
std::string describe_p_value(const MarkTest& test, double alpha);

/// Names the distances at which a curve is on one side of its envelope, as in "up to 2, from 4 to 5 and near 9".
/// The text can follow "at distances", and is empty if there are none.
std::string describe_runs(const Envelope& envelope, const CurveDistances& distances, bool above);

}  // namespace marklab
