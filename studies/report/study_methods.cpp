#include "studies/report/study_methods.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "studies/name_lists.hpp"
#include "studies/report/analysis_methods.hpp"
#include "studies/report/data_methods.hpp"
#include "studies/summary.hpp"

namespace marklab {
namespace {

/// What a study's rates contain, which decides the sentences that apply.
struct StudyContents {
  std::vector<std::string> scenarios;
  std::vector<std::string> variants;
  bool has_power = false;
  bool has_type_i_error = false;
  bool has_published = false;
  bool has_truth = false;
  bool compares_weightings = false;  ///< Whether the tables have a gain in power.
  bool compares_variants = false;    ///< Whether the tables have differences between variants.

  explicit StudyContents(const Tally& tally) {
    const Design& design = tally.design();
    for (const Cell& cell : design.cells) {
      if (scenarios.empty() || scenarios.back() != cell.scenario) scenarios.push_back(cell.scenario);
      has_truth = has_truth || !cell.truth.empty();
    }
    for (std::size_t k = 0; k < design.rates.size(); ++k) {
      const Rate& rate = design.rates[k];
      place_in(variants, rate.variant);
      if (!rate.is_test()) continue;
      (rate.measure == "power" ? has_power : has_type_i_error) = true;
      has_published = has_published || rate.published >= 0;
      compares_weightings = compares_weightings || (rate.measure == "power" && tally.rates()[k].twin.both > 0);
      compares_variants = compares_variants || tally.rates()[k].variant.both > 0;
    }
  }

  [[nodiscard]] bool has_tests() const { return has_power || has_type_i_error; }
};

/// Returns the parameters that have several values within a scenario.
std::vector<std::string> varied_parameters(const Design& design) {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < design.parameters.size(); ++k) {
    const auto differ = [&](const Cell& a, const Cell& b) {
      return a.scenario == b.scenario && !std::isnan(a.values[k]) && a.values[k] != b.values[k];
    };
    if (std::adjacent_find(design.cells.begin(), design.cells.end(), differ) != design.cells.end())
      names.push_back(design.parameters[k]);
  }
  return names;
}

/// Returns the scenarios that test patterns without marks. The tables call their rates power, whatever is true of them.
std::vector<std::string> scenarios_without_marks(const Tally& tally, const std::optional<Study>& study) {
  std::vector<std::string> names;
  const Design& design = tally.design();
  for (const Rate& rate : design.rates) {
    if (study && rate.is_test() && study->cells[rate.cell].model.kinds_of_marks().empty())
      place_in(names, design.cells[rate.cell].scenario);
  }
  return names;
}

Paragraph describe_aims(const Design& design, const StudyContents& contents, bool has_unmarked_tests) {
  std::vector<std::string> measures;
  if (contents.has_power) measures.emplace_back(has_unmarked_tests ? "the rejection rate" : "the power");
  if (contents.has_type_i_error && !has_unmarked_tests) measures.emplace_back("the type I error");
  std::vector<std::string> aims;
  if (!measures.empty()) aims.push_back(list_with("and", measures) + " of tests");
  if (design.keep_curves)
    aims.push_back(fmt::format("the {} and the spread of estimated curves", contents.has_truth ? "bias" : "mean"));
  Paragraph text;
  text.add(fmt::format("This simulation study of spatial point patterns aimed to measure {}, in {}.",
                       join(aims, ", and "), counted(contents.scenarios.size(), "scenario")));
  std::vector<std::string> further;
  if (const auto names = varied_parameters(design); !names.empty())
    further.push_back("examined the effect of " + name_in_prose("parameter", names));
  if (contents.compares_weightings) further.emplace_back("set inhomogeneous against homogeneous tests");
  if (contents.variants.size() > 1)
    further.push_back(fmt::format("compared {} variants of the analysis", contents.variants.size()));
  if (!further.empty()) text.add(fmt::format("It also {}.", list_with("and", further)));
  text.add(fmt::format("It is reported in the order that {} recommend.", text.name(Work::kMorris2019)));
  return text;
}

std::string describe_replicates(const Tally& tally) {
  const Design& design = tally.design();
  const std::string seed = fmt::format(
      "Each replicate had its own stream of random numbers, which was derived from the seed {}.", design.seed);
  if (const std::string searched = searched_parameter(design); !searched.empty()) {
    const std::size_t index =
        std::find(design.parameters.begin(), design.parameters.end(), searched) - design.parameters.begin();
    std::vector<double> values;
    for (const Cell& cell : design.cells) {
      if (index < cell.values.size() && !std::isnan(cell.values[index])) values.push_back(cell.values[index]);
    }
    values = distinct(values);
    if (values.empty()) fail("the stored settings are damaged");
    return fmt::format(
        "The parameter {} took up to {} values from {} to {}, in a search for the value that gives a target power. The "
        "search drew most replicates near that value, and {} in all. {}",
        quote(searched), values.size(), values.front(), values.back(), tally.done(), seed);
  }
  const char* unit = varied_parameters(design).empty() ? "scenario" : "scenario and combination of parameters";
  const std::string count = counted(design.replicates, "independent replicate");
  if (tally.complete()) return fmt::format("The study had {} for each {}. {}", count, unit, seed);
  return fmt::format(
      "The study was planned with {} for each {}. It is unfinished, and {} of its {} replicates are done. {}", count,
      unit, tally.done(), design.planned(), seed);
}

void describe_rate_measures(const Tally& tally, const StudyContents& contents, const std::vector<std::string>& unmarked,
                            Paragraph& text) {
  text.add("Each test's performance was measured by the share p of the n replicates in which it rejected.");
  if (unmarked.size() < contents.scenarios.size()) {
    if (contents.has_power && contents.has_type_i_error) {
      text.add(
          "This share estimates the type I error for the marks that were drawn for that purpose, and the power for "
          "the other marks.");
    } else {
      text.add(fmt::format("This share is reported as the {}.", contents.has_power ? "power" : "type I error"));
    }
  }
  if (!unmarked.empty()) {
    text.add(
        "For patterns without marks, the share is listed as power, but it is a type I error wherever the process "
        "satisfies the null hypothesis.");
  }
  double largest = 0;
  for (std::size_t k = 0; k < tally.rates().size(); ++k) {
    if (tally.design().rates[k].is_test()) largest = std::fmax(largest, estimate_of(tally.rates()[k]).error);
  }
  text.add(fmt::format(
      "The Monte Carlo standard error of p is √(p(1 − p) / n){}.",
      largest > 0 ? fmt::format(", and the largest in this study was {} percentage points", rounded(100 * largest, 2))
                  : ""));
  text.add(fmt::format("Each share is given with its 95% score interval ({}).", text.cite(Work::kWilson1927)));
  if (contents.compares_weightings || contents.compares_variants) {
    text.add(
        fmt::format("Two tests were compared on the n replicates in which both could be made. If only the first "
                    "rejected in a share b of those, and only the second in a share c, the difference is b − c. Its "
                    "standard error is √((b + c − (b − c)²) / n), and its 95% interval is that of {}.",
                    text.name(Work::kAgresti2005)));
  }
  if (contents.has_published) {
    text.add(
        fmt::format("A published rate was taken to agree with this study if the 95% interval for their difference "
                    "contained 0 ({}).",
                    text.cite(Work::kNewcombe1998)));
  }
}

void describe_curve_measures(const StudyContents& contents, Paragraph& text) {
  text.add(
      "At each distance, the estimated curves were summarised by their mean, their standard deviation s, and their "
      "2.5% and 97.5% quantiles, over the m replicates whose curve was defined there. The Monte Carlo standard error "
      "of the mean is s / √m.");
  if (!contents.has_truth) return;
  text.add(
      "Where the true curve was known, the bias is the mean minus the true value, and has the same standard error. The "
      "root mean squared error was taken about the true value.");
}

void describe_failures(const Tally& tally, const StudyContents& contents, Paragraph& text) {
  std::uint64_t failed = 0;
  std::uint64_t tried = 0;
  for (const RateTally& rate : tally.rates()) {
    failed += rate.failed;
    tried += rate.failed + rate.tested;
  }
  const char* noun = contents.has_tests() ? "test" : "curve";
  if (failed == 0 && tried > 0) text.add(fmt::format("Every {} could be computed.", noun));
  if (failed == 0) return;
  text.add(fmt::format("Of the {}, {} could not be computed. {}", counted(tried, noun), failed,
                       contents.has_tests()
                           ? "Such a test counted neither as a rejection nor towards n, and its replicate "
                             "was not replaced."
                           : "Such a curve was left out, and its replicate was not replaced."));
}

}  // namespace

StudyMethods describe_study(const Tally& tally, const std::optional<Study>& study, const std::string& version) {
  const StudyContents contents(tally);
  const auto unmarked = scenarios_without_marks(tally, study);
  const Paragraph aims = describe_aims(tally.design(), contents, !unmarked.empty());
  StudyMethods methods{.parts = {{"Aims", {aims.text()}}}, .cited = aims.cited()};

  auto generation = study
                        ? describe_generation(*study)
                        : std::vector<std::string>{
                              "This release of marklab cannot read the study file, so it cannot describe the scenarios "
                              "and their analysis. The file is printed below."};
  generation.push_back(describe_replicates(tally));
  methods.parts.push_back({"How the data were generated", generation});
  if (study) {
    methods.parts.push_back({"Targets", describe_targets(*study)});
    methods.parts.push_back({"Analysis", describe_analyses(*study, version, methods.cited)});
  }

  Paragraph measures;
  if (contents.has_tests()) describe_rate_measures(tally, contents, unmarked, measures);
  if (tally.design().keep_curves) describe_curve_measures(contents, measures);
  describe_failures(tally, contents, measures);
  methods.parts.push_back({"Performance measures", {measures.text()}});
  methods.cited.insert(measures.cited().begin(), measures.cited().end());
  return methods;
}

}  // namespace marklab
