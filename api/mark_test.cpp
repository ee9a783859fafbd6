#include <algorithm>
#include <cmath>

#include "api/call.hpp"
#include "core/base/text.hpp"
#include "io/options/options.hpp"
#include "io/pattern_result.hpp"
#include "io/read/window_file.hpp"
#include "io/wording/findings.hpp"

namespace marklab {
namespace {

void check_column(const std::vector<double>& values, const std::string& name, std::size_t points) {
  if (values.size() != points) fail("{} has {}, and x has {}", name, counted(values.size(), "value"), points);
  for (std::size_t k = 0; k < points; ++k) {
    if (std::isinf(values[k])) fail("{} is infinite in row {}. Correct it, or make it missing", name, k + 1);
  }
}

Marks marks_of(const MarkColumn& column, std::size_t points) {
  check_column(column.values, "the mark " + quote(column.name), points);
  const auto count = static_cast<double>(column.categories.size());
  for (const double code : column.values) {
    if (count == 0 || std::isnan(code) || (code >= 0 && code < count && code == std::floor(code))) continue;
    fail("the mark {} holds {}, which is no index into its categories", quote(column.name), code);
  }
  return {column.name, column.values, column.categories};
}

RawPattern raw_pattern(const MarkedPoints& given) {
  const std::size_t count = given.x.size();
  if (count == 0) fail("there are no points");
  if (count > kMostPoints) fail("a pattern may have at most {} points", kMostPoints);
  if (given.marks.empty()) fail("the pattern has no marks");
  check_column(given.x, "x", count);
  check_column(given.y, "y", count);
  RawPattern raw{.source = "the pattern", .intensity = given.intensity, .line = [](std::size_t k) { return k + 1; }};
  for (std::size_t k = 0; k < count; ++k) raw.points.push_back({given.x[k], given.y[k]});
  for (const MarkColumn& column : given.marks) raw.marks.push_back(marks_of(column, count));
  if (!given.intensity.empty()) check_column(given.intensity, "the intensity", count);
  for (std::size_t k = 0; k < given.intensity.size(); ++k) {
    if (given.intensity[k] <= 0) fail("the intensity must be above 0, and is {} in row {}", given.intensity[k], k + 1);
  }
  if (!given.groups.empty()) check_column(given.groups, "groups", count);
  std::map<double, double> codes;
  for (const double group : given.groups) {
    const auto next = static_cast<double>(codes.size());
    raw.groups.push_back(std::isnan(group) ? kNaN : codes.try_emplace(group, next).first->second);
  }
  return raw;
}

Selection selection_of(const MarkedPoints& given, const CallOptions& options) {
  Selection selection;
  selection.drop_outside = options.read("outside", [](const std::string& text) {
    return parse_choice(text, {"error", "drop"});
  }) == 1U;
  const double scale = options.read("window_scale", parse_positive).value_or(1);
  if (given.rings.empty()) {
    at_place("window", [&] { select_window(selection, given.window, scale); });
    return selection;
  }
  if (!given.window.empty()) fail("give either a window or its rings, not both");
  std::vector<Ring> rings;
  for (const auto& vertices : given.rings) {
    Ring& ring = rings.emplace_back();
    for (const auto& [x, y] : vertices) ring.push_back({scale * x, scale * y});
  }
  selection.space = at_place("window", [&] { return std::make_shared<Window>(nest_rings(rings)); });
  return selection;
}

Settings settings_of(const MarkedPoints& given, const CallOptions& options) {
  Settings settings;
  if (!given.intensity.empty()) settings.intensity.method = IntensityMethod::kKnown;
  if (!given.groups.empty()) set_option(settings, "null_model", "within:groups");
  for (const Option& option : analysis_options()) {
    if (options.values().contains(option.name)) set_option(settings, option.name, options.values().at(option.name));
  }
  const IntensityMethod method = settings.intensity.method;
  if (given.intensity.empty() != (method == IntensityMethod::kKernel || method == IntensityMethod::kVoronoi)) {
    fail("intensity: give either kernel, voronoi, or its values at the points");
  }
  if (given.groups.empty() == (null_model_of(settings).needs_groups)) {
    fail("null_model: to shuffle within groups, give groups and no other null model");
  }
  check_settings(settings);
  return settings;
}

TestResult public_result(PatternResult result) {
  Analysis& analysis = result.analysis;
  TestResult made{.points = result.data.pattern.points.size(),
                  .intensity_bandwidth = analysis.intensity.bandwidth.value,
                  .smoothing_bandwidth = analysis.smoothing_bandwidth,
                  .r = analysis.r,
                  .warnings = result.warnings,
                  .text = to_text(result)};
  for (MarkTest& test : analysis.tests) {
    if (!test.failure.empty()) continue;
    const Envelope& envelope = test.envelope;
    std::vector<Stretch> departures;
    for (const Departure& run : envelope.departures)
      departures.push_back({made.r[run.first], made.r[run.last], run.above});
    made.tests.push_back({result.mark_name(test), test.statistic.name, name_of(test.weighting), envelope.p_value,
                          test.p_holm, test.p_fdr, envelope.rejected, departures, envelope.observed, envelope.central,
                          envelope.lower, envelope.upper, std::move(test.permuted)});
  }
  return made;
}

}  // namespace

TestResult v1::mark_test(const MarkedPoints& pattern, const Options& options, const StopCheck& stop) {
  std::vector<std::string> known{"seed", "threads", "outside", "window_scale", "keep_permuted"};
  for (const Option& option : analysis_options()) known.push_back(option.name);
  const CallOptions given(options, known);
  const Settings settings = settings_of(pattern, given);
  const std::uint64_t seed = given.whole("seed", 0, ~std::uint64_t{0}).value_or(1);
  TestResult result;
  run_call(given, stop, [&](const StopCheck& stopping) {
    Dataset data = clean_pattern(raw_pattern(pattern), selection_of(pattern, given));
    const auto check = [&](double) {
      if (stopping()) throw Interrupted();
    };
    Analysis analysis = analyse(data.pattern, settings, RandomStream(seed), {check, given.flag("keep_permuted")});
    result = public_result(make_result(std::move(data), seed, std::move(analysis)));
  });
  return result;
}

}  // namespace marklab
