#include "io/wording/findings.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/options/options.hpp"

namespace marklab {
namespace {

std::string describe_runs(const Envelope& envelope, const std::vector<double>& r, bool above) {
  constexpr std::size_t kMostNamed = 3;
  std::vector<Departure> runs;
  std::copy_if(envelope.departures.begin(), envelope.departures.end(), std::back_inserter(runs),
               [&](const Departure& run) { return run.above == above; });
  const auto span = [&](std::size_t first, std::size_t last) {
    return first == last ? "at " + rounded(r[first], 3)
                         : fmt::format("from {} to {}", rounded(r[first], 3), rounded(r[last], 3));
  };
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    if (k + 1 == kMostNamed && runs.size() > kMostNamed) {
      parts.push_back(fmt::format("on {} stretches {}", runs.size() - k, span(runs[k].first, runs.back().last)));
      break;
    }
    parts.push_back(span(runs[k].first, runs[k].last));
  }
  if (parts.size() < 2) return join(parts);
  return join(std::span(parts).first(parts.size() - 1)) + " and " + parts.back();
}

/// What a curve above or below its envelope says of the pairs.
std::string meaning(const PatternResult& result, const MarkTest& test, bool above) {
  const std::string& name = test.statistic;
  const auto either = [&](const char* high, const char* low) { return std::string(above ? high : low); };
  if (name == "variogram" || name == "differentiation")
    return "have marks that are " + either("less", "more") + " alike";
  if (name == "equality") return "share a category " + either("more", "less") + " often";
  if (name.starts_with("connection")) return "have these two categories " + either("more", "less") + " often";
  if (name.starts_with("formula")) return "give the normalised formula " + either("higher", "lower") + " values";
  if (name == "shimatani" || name == "schlather" || result.settings.null_model == NullModel::kTrend) {
    return "have marks that vary together " + either("more", "less");
  }
  const auto& marks = result.data.pattern.marks[test.mark].values;
  if (name != "r-mark" && name != "beisbart" && *std::min_element(marks.begin(), marks.end()) < 0) {
    return "have " + either("larger", "smaller") + " products of marks";
  }
  // A negative normaliser turns the curve over.
  return "have " + (mean(marks) < 0 ? either("smaller", "larger") : either("larger", "smaller")) + " marks";
}

std::string null_name(const Settings& settings) {
  if (settings.null_model == NullModel::kTrend) return "the trend alone";
  return settings.null_model == NullModel::kWithin ? "random labelling within " + quote(settings.within_column)
                                                   : "random labelling";
}

std::string describe_trend(const PatternResult& result, const TrendSign& sign) {
  std::string text = fmt::format("{} shows a trend across the window, or broad patches: ",
                                 quote(result.data.pattern.marks[sign.mark].name));
  if (sign.mean_share > 0)
    text += fmt::format("a smooth surface explains {:.0f}% of its variance", 100 * sign.mean_share);
  if (sign.spread_changes) text += sign.mean_share > 0 ? ", and its spread changes too" : "its spread changes";
  text += ". Its plain mean is " + rounded(sign.plain_mean);
  if (!std::isnan(sign.weighted_mean))
    text += ", and its mean weighted by 1/intensity is " + rounded(sign.weighted_mean);
  return text +
         ". A trend alone makes this test reject, even if neighbours do not affect each other. To test for "
         "interaction beyond it, use --null-model trend.";
}

std::string describe_intensity(const PatternResult& result) {
  const IntensitySettings& settings = result.settings.intensity;
  if (settings.method == IntensityMethod::kKnown) return "The intensity was known.";
  if (settings.method == IntensityMethod::kColumn)
    return "The intensity was taken from " + quote(settings.column) + ".";
  if (settings.method == IntensityMethod::kVoronoi) {
    return fmt::format("The intensity was estimated by resample-smoothed Voronoi cells (retention {}, {} repeats).",
                       settings.voronoi_retention, settings.voronoi_repeats);
  }
  constexpr std::array kEdges{"the Jones–Diggle", "the uniform", "no"};
  constexpr std::array kRules{"Cronie–van Lieshout rule", "exact Cronie–van Lieshout rule", "Scott's rule", "as given"};
  return fmt::format(
      "The intensity was estimated with a Gaussian kernel of bandwidth {} ({}) and {} edge correction{}.",
      rounded(result.analysis.intensity.bandwidth.value), kRules[static_cast<int>(settings.rule)],
      kEdges[static_cast<int>(settings.edge)], settings.leave_one_out ? ", leaving each point out" : "");
}

}  // namespace

std::string format_p(double p) {
  return p < 0.00095 ? fmt::format("{:.2g}", p) : fmt::format("{:.{}f}", p, p < 0.1 ? 4 : 3);
}

std::string describe_departures(const Envelope& envelope, const std::vector<double>& r) {
  std::vector<std::string> sides;
  for (const bool above : {true, false}) {
    const std::string runs = describe_runs(envelope, r, above);
    if (!runs.empty()) sides.push_back((above ? "above " : "below ") + runs);
  }
  return sides.empty() ? (envelope.rejected ? "on its edge" : "inside") : join(sides, "; ");
}

TextTable tests_table(const PatternResult& result) {
  const bool several = result.data.pattern.marks.size() > 1;
  TextTable table{{{"Mark"}, {"Statistic"}, {"Weighting"}, {"p", true}}};
  if (several) table.columns.insert(table.columns.end(), {{"Holm p", true}, {"FDR p", true}});
  table.columns.push_back({"Curve and envelope"});
  for (const MarkTest& test : result.analysis.tests) {
    auto& row = table.rows.emplace_back(std::vector{result.mark_name(test), test.statistic, name_of(test.weighting)});
    if (!test.failure.empty()) {
      row.resize(table.columns.size());
      row.back() = "not tested: " + test.failure;
      continue;
    }
    row.push_back(format_p(test.envelope.p_value));
    if (several) row.insert(row.end(), {format_p(test.p_holm), format_p(test.p_fdr)});
    row.push_back(describe_departures(test.envelope, result.analysis.r));
  }
  return table;
}

std::vector<std::string> findings(const PatternResult& result) {
  std::vector<std::string> sentences;
  const std::string null = null_name(result.settings);
  for (const MarkTest& test : result.analysis.tests) {
    if (!test.envelope.rejected) continue;
    std::vector<std::string> sides;
    for (const bool above : {true, false}) {
      const std::string runs = describe_runs(test.envelope, result.analysis.r, above);
      if (!runs.empty()) sides.push_back(fmt::format("pairs at distances {} {}", runs, meaning(result, test, above)));
    }
    sentences.push_back(fmt::format("{}, {} {} (p = {}{}): {} than {} would give.", quote(result.mark_name(test)),
                                    name_of(test.weighting), test.statistic, format_p(test.envelope.p_value),
                                    test.p_holm > result.settings.envelope.alpha
                                        ? ", but " + format_p(test.p_holm) + " after Holm's adjustment"
                                        : "",
                                    sides.empty() ? "the curve is more extreme" : join(sides, ", and "), null));
  }
  const auto tested = std::count_if(result.analysis.tests.begin(), result.analysis.tests.end(),
                                    [](const MarkTest& test) { return test.failure.empty(); });
  const double alpha = result.settings.envelope.alpha;
  sentences.insert(sentences.begin(),
                   sentences.empty()
                       ? fmt::format("No test finds a departure from {} at the level {}.", null, alpha)
                       : fmt::format("{} of {} reject{} {} at the level {}.", sentences.size(), counted(tested, "test"),
                                     sentences.size() == 1 ? "s" : "", null, alpha));
  for (const TrendSign& sign : result.trend_signs) sentences.push_back(describe_trend(result, sign));
  return sentences;
}

std::string describe_data(const Dataset& data) {
  const Window& window = data.pattern.window;
  const std::string shape = window.is_rectangle() ? fmt::format("rectangle of {} by {}", rounded(window.box().width()),
                                                                rounded(window.box().height()))
                                                  : "polygon of area " + rounded(window.area());
  return fmt::format("{}{}: {} ({}, {}) in a {}.", data.source, data.group.empty() ? "" : ", " + data.group,
                     counted(data.pattern.points.size(), "point"), data.x_name, data.y_name, shape);
}

std::vector<std::string> describe_settings(const PatternResult& result) {
  const Settings& settings = result.settings;
  const Analysis& analysis = result.analysis;
  std::vector<std::string> sentences;
  if (!analysis.intensity.values.empty()) sentences.push_back(describe_intensity(result));
  constexpr std::array kCorrections{"the translation", "Ripley's", "no"};
  constexpr std::array kKernels{"a Gaussian", "an Epanechnikov", "a box"};
  sentences.push_back(fmt::format(
      "Curves were estimated from {} at {} distances from 0 to {}, with {} edge correction and {}.",
      counted(analysis.pairs, "pair"), analysis.r.size(), rounded(analysis.r.back()),
      kCorrections[static_cast<int>(settings.pairs.correction)],
      settings.pairs.smoothing == Smoothing::kCumulative
          ? "cumulative sums"
          : fmt::format("{} kernel of standard deviation {}", kKernels[static_cast<int>(settings.pairs.smoothing)],
                        rounded(analysis.smoothing_bandwidth))));
  if (analysis.undefined_distances > 0) {
    sentences.push_back(fmt::format("At {} no pair is near, so the curves are undefined there and left out.",
                                    counted(analysis.undefined_distances, "distance")));
  }
  if (settings.permutations == 0) return sentences;
  if (settings.null_model == NullModel::kTrend) {
    sentences.push_back(fmt::format(
        "The marks' mean was fitted by {} and their scale by a quadratic; the standardised residuals were shuffled, "
        "and the fit repeated for each shuffle. This test is approximate.",
        settings.trend.basis == TrendBasis::kPolynomial
            ? fmt::format("a polynomial of degree {}", settings.trend.degree)
            : "a cubic spline with knots at most " +
                  rounded(trend_scale(settings.trend, result.data.pattern.window.box())) + " apart"));
  }
  constexpr std::array kEnvelopes{"extreme rank length (ERL)", "rank", "area", "studentised", "directional quantile"};
  constexpr std::array kSides{"two-sided", "one-sided (less)", "one-sided (greater)"};
  sentences.push_back(
      fmt::format("Each curve was tested against {} by a {} global {} envelope of {} permutations (seed {}).",
                  null_name(settings), kSides[static_cast<int>(settings.envelope.alternative)],
                  kEnvelopes[static_cast<int>(settings.envelope.type)], settings.permutations, result.seed));
  return sentences;
}

std::string to_text(const PatternResult& result) {
  std::string text = wrap(describe_data(result.data)) + '\n' + to_plain(tests_table(result)) + '\n';
  const auto found = findings(result);
  for (const std::string& sentence : found) {
    text += &sentence == found.data() ? wrap(sentence) : wrap(sentence, 2).replace(0, 1, "-");
  }
  return text + '\n' + wrap("Settings: " + join(describe_settings(result), " "));
}

}  // namespace marklab
