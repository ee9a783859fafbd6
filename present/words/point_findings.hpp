#pragma once

// What a test of the points themselves found, and how its functions and its model are described in the methods.

#include <string>
#include <vector>

#include "present/pattern_result.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// Returns the verdict, and then a sentence for each function that leaves its envelope.
std::vector<std::string> point_findings(const PatternResult& result);

/// Whether a test's curve leaves its envelope on the side of clustered points.
bool shows_clusters(const MarkTest& test);

/// Says how G, F or J of the points alone was estimated.
std::string describe_nearest_function(const FunctionPlan& function, const Plan& plan, const SpaceKind& space,
                                      Paragraph& methods);

/// Says how a model of the intensity was fitted. The coefficients are empty if each of several patterns has its own.
std::string describe_intensity_model(const ModelIntensity& model, const std::vector<double>& coefficients);

/// Says what the null patterns were drawn from, and how any second stage and combined envelope worked.
void describe_null_patterns(const PatternResult& result, Paragraph& methods);

}  // namespace marklab
