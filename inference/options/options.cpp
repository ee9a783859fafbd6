#include "inference/options/options.hpp"

#include <charconv>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/envelope/envelope.hpp"
#include "inference/nulls/null_model.hpp"

namespace marklab {
namespace {

using Kind = Option::Kind;
using Topic = Option::Topic;
using Names = std::vector<std::string>;

std::string exact(double value) { return fmt::format("{}", value); }

// In these helpers, `field` picks the member of the settings, whether they are constant or not.

Option with_choices(Option option, const Names& names) {
  option.help += ": " + join(names);
  option.choices = names;
  return option;
}

template <class Value, class Field>
Option choice(const char* name, Topic topic, const char* help, Field field) {
  const Option option{
      name,
      topic,
      Kind::kText,
      help,
      [=](Settings& settings, std::string_view text) { field(settings) = entry_named(choices<Value>(), text).value; },
      [=](const Settings& settings) {
        const std::optional<Value> value = field(settings);
        return value ? name_of(*value) : "auto";
      }};
  return with_choices(option, names_in(choices<Value>()));
}

/// A choice among the entries of a table, which the settings hold by name.
template <class Field>
Option entry(const char* name, Topic topic, const Names& names, const char* help, Field field) {
  const Option option{
      name,
      topic,
      Kind::kText,
      help,
      [=](Settings& settings, std::string_view text) { field(settings) = names[parse_choice(text, names)]; },
      [=](const Settings& settings) { return field(settings); }};
  return with_choices(option, names);
}

/// Lets a choice whose name ends in a colon and a placeholder take the name of a column.
template <class Column>
Option with_column(Option option, const Names& names, Column column) {
  option.set = [=, choose = option.set](Settings& settings, std::string_view text) {
    for (const std::string& each : names) {
      const std::size_t prefix = each.find(':') + 1;
      if (prefix == 0 || text.size() <= prefix || lower(text.substr(0, prefix)) != each.substr(0, prefix)) continue;
      column(settings) = trim(text.substr(prefix));
      return choose(settings, each);
    }
    choose(settings, text);
  };
  option.get = [=, chosen = option.get](const Settings& settings) {
    const std::string text = chosen(settings);
    const std::size_t prefix = text.find(':') + 1;
    return prefix == 0 ? text : text.substr(0, prefix) + column(settings);
  };
  return option;
}

template <class Field>
Option whole(const char* name, Topic topic, std::uint64_t least, std::uint64_t most, const char* help, Field field) {
  return {name,
          topic,
          Kind::kNumber,
          help,
          [=](Settings& settings, std::string_view text) { field(settings) = parse_whole(text, least, most); },
          [=](const Settings& settings) { return std::to_string(field(settings)); }};
}

template <class Field>
Option share(const char* name, Topic topic, bool up_to_one, const char* help, Field field) {
  return {name,
          topic,
          Kind::kNumber,
          help,
          [=](Settings& settings, std::string_view text) {
            const double value = parse_number(text).value_or(0);
            if (value <= 0 || value > 1 || (value == 1 && !up_to_one)) fail("{} is not between 0 and 1", quote(text));
            field(settings) = value;
          },
          [=](const Settings& settings) { return exact(field(settings)); }};
}

template <class Field>
Option flag(const char* name, Topic topic, const char* help, Field field) {
  return {name,
          topic,
          Kind::kFlag,
          help,
          [=](Settings& settings, std::string_view text) { field(settings) = parse_flag(text); },
          [=](const Settings& settings) { return field(settings) ? "true" : "false"; }};
}

/// A length, or the word for its default rule.
template <class Field>
Option length_or_rule(const char* name, Topic topic, const std::string& rule, const char* help, Field field) {
  return {name,
          topic,
          Kind::kNumber,
          help,
          [=](Settings& settings, std::string_view text) {
            field(settings) = lower(text) == rule ? std::nullopt : std::optional(parse_positive(text));
          },
          [=](const Settings& settings) { return field(settings) ? exact(*field(settings)) : rule; }};
}

Option statistic_option() {
  return {"statistic",
          Topic::kCurves,
          Kind::kList,
          "A list from " + join(names_in(statistic_types())) +
              ". auto is correlation,variogram for numbers, and equality for categories",
          [](Settings& settings, std::string_view text) {
            settings.statistics = text == "auto" ? std::vector<Statistic>() : parse_statistics(text);
          },
          [](const Settings& settings) {
            Names names;
            for (const Statistic& statistic : settings.statistics) names.push_back(statistic.name);
            return names.empty() ? "auto" : join(names, ",");
          }};
}

Option weighting_option() {
  return {"weighting",
          Topic::kCurves,
          Kind::kList,
          "Weigh pairs by 1 / intensity (inhomogeneous), alike (homogeneous), or both",
          [](Settings& settings, std::string_view text) {
            settings.weightings.clear();
            for (const std::string& part : split(text, ',')) {
              const auto weighting = entry_named(choices<Weighting>(), trim(part)).value;
              if (std::count(settings.weightings.begin(), settings.weightings.end(), weighting) > 0) {
                fail("{} is listed twice", quote(part));
              }
              settings.weightings.push_back(weighting);
            }
          },
          [](const Settings& settings) {
            Names names;
            for (const Weighting weighting : settings.weightings) names.push_back(name_of(weighting));
            return join(names, ",");
          }};
}

Option intensity_bandwidth_option() {
  return {
      "intensity_bandwidth",
      Topic::kIntensity,
      Kind::kNumber,
      "The standard deviation of the intensity's kernel: cvl, cvl-exact, scott or a number. auto is cvl, or scott on a "
      "network",
      [](Settings& settings, std::string_view text) {
        IntensitySettings& intensity = settings.intensity;
        intensity.rule.reset();
        if (text == "auto") return;
        intensity.rule = parse_number(text) ? BandwidthRule::kGiven : entry_named(choices<BandwidthRule>(), text).value;
        if (intensity.rule == BandwidthRule::kGiven) intensity.bandwidth = parse_positive(text);
      },
      [](const Settings& settings) {
        const auto rule = settings.intensity.rule;
        return rule == BandwidthRule::kGiven ? exact(settings.intensity.bandwidth) : (rule ? name_of(*rule) : "auto");
      }};
}

/// Lets "auto" leave an option to the space.
template <class Field>
Option or_auto(Option option, const char* meaning, Field field) {
  option.help += meaning;
  option.set = [=, choose = option.set](Settings& settings, std::string_view text) {
    text == "auto" ? field(settings).reset() : choose(settings, text);
  };
  return option;
}

Option against_option() {
  return {.name = "against",
          .topic = Topic::kCurves,
          .kind = Kind::kList,
          .help = "A second mark, which is taken at the other point of each pair; may be repeated",
          .set = [](Settings& settings, std::string_view text) { settings.against = text; },
          .get = [](const Settings& settings) { return settings.against.empty() ? "none" : settings.against; },
          .can_name_default = false};
}

Option joint_at_option() {
  return {"joint_at",
          Topic::kCurves,
          Kind::kList,
          "The rising times at which a joint mark's curve was measured",
          [](Settings& settings, std::string_view text) {
            auto& times = settings.joint.at;
            times.clear();
            if (text == "none") return;
            for (const std::string& part : split(text, ',')) {
              const double time = parse_number(trim(part)).value_or(kNaN);
              if (!(time > (times.empty() ? -kInfinity : times.back())))
                fail("{} is not a list of rising numbers", quote(text));
              times.push_back(time);
            }
          },
          [](const Settings& settings) {
            Names times;
            for (const double time : settings.joint.at) times.push_back(exact(time));
            return times.empty() ? "none" : join(times, ",");
          }};
}

Option pseudocount_option() {
  return {"pseudocount",
          Topic::kCurves,
          Kind::kNumber,
          "Added to every part of a composition",
          [](Settings& settings, std::string_view text) {
            settings.joint.pseudocount = parse_number(text) == 0 ? 0 : parse_positive(text);
          },
          [](const Settings& settings) { return exact(settings.joint.pseudocount); }};
}

Option reference_option() {
  return {.name = "reference",
          .topic = Topic::kGroups,
          .kind = Kind::kText,
          .help = "The group that the others are compared with. The alternative greater then means above this group",
          .set = [](Settings& settings, std::string_view text) { settings.comparison.reference = text; },
          .get = [](const Settings& settings) { return settings.comparison.reference; },
          .can_name_default = false};
}

Option later(Option option) {
  option.is_later = true;
  return option;
}

Option r_min_option() {
  return {"r_min",
          Topic::kEnvelope,
          Kind::kNumber,
          "The least distance that counts in the test",
          [](Settings& settings, std::string_view text) {
            settings.envelope.r_min = parse_number(text) == 0 ? 0 : parse_positive(text);
          },
          [](const Settings& settings) { return exact(settings.envelope.r_min); }};
}

}  // namespace

#define FIELD(member) ([](auto& settings) -> auto& { return settings.member; })

const std::vector<Option>& analysis_options() {
  static const std::vector<Option> options{
      statistic_option(),
      later(choice<Function>("function", Topic::kCurves, "What the statistic weighs", FIELD(function))),
      weighting_option(),
      with_column(choice<IntensityMethod>("intensity", Topic::kIntensity, "Where the intensity comes from",
                                          FIELD(intensity.method)),
                  names_in(choices<IntensityMethod>()), FIELD(intensity.column)),
      choice<IntensityEdge>("intensity_edge", Topic::kIntensity, "The kernel estimate's edge correction",
                            FIELD(intensity.edge)),
      intensity_bandwidth_option(),
      flag("leave_one_out", Topic::kIntensity, "Leave each point out of the kernel estimate at its own place",
           FIELD(intensity.leave_one_out)),
      share("voronoi_retention", Topic::kIntensity, true, "The share of points in each thinned Voronoi sample",
            FIELD(intensity.voronoi_retention)),
      whole("voronoi_repeats", Topic::kIntensity, 1, 100'000, "The number of those samples",
            FIELD(intensity.voronoi_repeats)),
      or_auto(choice<Correction>("correction", Topic::kCurves, "The pairs' edge correction", FIELD(pairs.correction)),
              ". auto is translation; on a network none, or ang for the pair correlation and K",
              FIELD(pairs.correction)),
      length_or_rule("r_max", Topic::kCurves, "auto",
                     "The largest distance; auto is at most a quarter of the shorter side", FIELD(pairs.r_max)),
      whole("r_count", Topic::kCurves, 2, 10'000, "The number of distances from 0 to r_max", FIELD(pairs.r_count)),
      choice<Smoothing>("smoothing", Topic::kCurves, "The kernel over distance", FIELD(pairs.smoothing)),
      length_or_rule("smoothing_bandwidth", Topic::kCurves, "nrd0",
                     "That kernel's standard deviation: nrd0 or a number", FIELD(pairs.bandwidth)),
      later(or_auto(choice<Normalisation>("normalisation", Topic::kCurves,
                                          "How the inhomogeneous pair correlation and K allow for the intensity",
                                          FIELD(normalisation)),
                    ". auto is global, unless an option of the intensity is not at its default", FIELD(normalisation))),
      later(against_option()),
      later(or_auto(choice<Joint>("joint", Topic::kCurves, "Take all the marks as one", FIELD(joint.kind)),
                    ". auto tests each by itself", FIELD(joint.kind))),
      later(joint_at_option()),
      later(pseudocount_option()),
      later(flag("local", Topic::kStudy, "Test each point, and reject if any is a discovery", FIELD(local))),
      later(choice<Unit>("unit", Topic::kStudy, "What an experiment's test takes as independent", FIELD(unit))),
      later(choice<GroupNull>("group_null", Topic::kGroups,
                              "How the subjects' curves are resampled (blocks are always shuffled)",
                              FIELD(comparison.null))),
      later(reference_option()),
      later(r_min_option()),
      whole("permutations", Topic::kPermutations, 0, 10'000'000, "The number of shuffles", FIELD(permutations)),
      later(flag("screen", Topic::kScreen, "Permute in stages, up to permutations, and rank the marks", FIELD(screen))),
      with_column(
          entry("null_model", Topic::kNull, names_in(null_models()), "What the shuffles keep", FIELD(null_model)),
          names_in(null_models()), FIELD(stratum_column)),
      choice<TrendBasis>("trend_fit", Topic::kTrend, "The surface that the trend null fits", FIELD(trend.basis)),
      length_or_rule("trend_scale", Topic::kTrend, "auto",
                     "The spline's knot spacing; auto is a quarter of the longer side", FIELD(trend.scale)),
      whole("trend_degree", Topic::kTrend, 0, 12, "The polynomial's degree", FIELD(trend.degree)),
      later(or_auto(choice<MarkFamily>("trend_marks", Topic::kTrend, "What the trend null takes the marks for",
                                       FIELD(trend.family)),
                    ". auto looks at each mark", FIELD(trend.family))),
      share("alpha", Topic::kEnvelope, false, "The level of the test", FIELD(envelope.alpha)),
      entry("envelope", Topic::kEnvelope, names_in(envelope_types()), "The global envelope", FIELD(envelope.type)),
      choice<Alternative>("alternative", Topic::kEnvelope, "The departures that count", FIELD(envelope.alternative)),
  };
  return options;
}

#undef FIELD

const Option& find_option(std::string_view name) {
  const std::string wanted = replace_all(name, "-", "_");
  Names names;
  for (const Option& option : analysis_options()) {
    if (option.name == wanted) return option;
    names.push_back(option.name);
  }
  fail("there is no analysis option {}. {}", quote(name), suggest(wanted, names));
}

void set_option(Settings& settings, std::string_view name, std::string_view value) {
  const Option& option = find_option(name);
  at_place(name, [&] { option.set(settings, trim(value)); });
}

}  // namespace marklab
