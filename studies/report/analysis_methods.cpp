#include "studies/report/analysis_methods.hpp"

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "studies/name_lists.hpp"
#include "studies/report/shared_sentences.hpp"
#include "studies/report/variant_methods.hpp"

namespace marklab {
namespace {

/// A cell that stands for all cells of its scenario that are analysed in the same way.
struct DescribedCell {
  std::size_t cell;
  std::string label;
};

/// Returns the indices of each scenario's cells.
std::vector<std::vector<std::size_t>> cells_by_scenario(const Design& design) {
  std::vector<std::vector<std::size_t>> scenarios;
  for (std::size_t k = 0; k < design.cells.size(); ++k) {
    if (k == 0 || design.cells[k].scenario != design.cells[k - 1].scenario) scenarios.emplace_back();
    scenarios.back().push_back(k);
  }
  return scenarios;
}

/// Returns a text that two cells share if all their variants have the same settings and as many resamples.
std::string settings_key(const CellSetup& setup) {
  std::string key;
  for (const Variant& variant : setup.variants) {
    key += fmt::format("{} {}", variant.plan.test.envelope.alpha, count_if_all_resamples_are_used(setup, variant));
    for (const Setting& setting : variant.plan.settings) key += '\n' + setting.value;
  }
  return key;
}

/// Returns the parameters on which the settings of these cells depend. An option may be a formula in the parameters,
/// and a default may follow the size of the window.
std::vector<std::size_t> parameters_of_analysis(const Study& study, const std::vector<std::size_t>& cells) {
  const Design& design = study.design;
  std::vector<std::string> keys(cells.size());
  std::transform(cells.begin(), cells.end(), keys.begin(), [&](std::size_t k) { return settings_key(study.cells[k]); });
  std::vector<std::size_t> found;
  for (std::size_t parameter = 0; parameter < design.parameters.size(); ++parameter) {
    std::map<std::string, std::string> key_by_other_values;
    for (std::size_t k = 0; k < cells.size(); ++k) {
      Cell others = design.cells[cells[k]];
      others.values[parameter] = kNaN;
      if (key_by_other_values.try_emplace(design.parameter_label(others), keys[k]).first->second == keys[k]) continue;
      found.push_back(parameter);
      break;
    }
  }
  return found;
}

/// Returns a cell for each different analysis in each scenario. If a scenario has too many to tell of, only its first
/// and last are returned, and a sentence that says so is added to `remarks`.
std::vector<DescribedCell> cells_to_describe(const Study& study, std::vector<std::string>& remarks) {
  constexpr std::size_t kMostAnalysesOfAScenario = 6;
  const Design& design = study.design;
  std::vector<DescribedCell> chosen;
  for (const auto& cells : cells_by_scenario(design)) {
    const std::string scenario = quote(design.cells[cells[0]].scenario);
    const auto parameters = parameters_of_analysis(study, cells);
    std::vector<DescribedCell> own;
    std::set<std::string> seen;
    for (const std::size_t cell : cells) {
      Cell shown{.values = std::vector<double>(design.parameters.size(), kNaN)};
      for (const std::size_t k : parameters) shown.values[k] = design.cells[cell].values[k];
      const std::string label = scenario + (parameters.empty() ? "" : " (" + design.parameter_label(shown) + ")");
      if (seen.insert(label).second) own.push_back({cell, label});
    }
    if (own.size() > kMostAnalysesOfAScenario) {
      own.erase(own.begin() + 1, own.end() - 1);
      remarks.push_back(fmt::format(
          "In the scenario {}, the settings of the analysis changed with the parameters. They are given here for the "
          "first and the last values.",
          scenario));
    }
    chosen.insert(chosen.end(), own.begin(), own.end());
  }
  return chosen;
}

std::string introduce_variants(const std::vector<Variant>& variants, const Variant* first) {
  std::vector<std::string> names(variants.size());
  std::transform(variants.begin(), variants.end(), names.begin(), [](const Variant& each) { return each.name; });
  const auto own = std::count_if(variants.begin(), variants.end(), [](const Variant& each) { return !each.script; });
  std::string text =
      fmt::format("The study compared {} variants of the analysis, {}, which were all applied to the same data.",
                  variants.size(), quote_in_prose(names));
  if (first == nullptr) return text;
  return text + fmt::format(" The variant {} is described first{}.", quote(first->name),
                            own > 1 ? ", and the others by what they changed" : "");
}

std::vector<std::string> without(std::vector<std::string> sentences, const std::vector<std::string>& said) {
  std::erase_if(sentences, [&](const std::string& each) { return std::count(said.begin(), said.end(), each) > 0; });
  return sentences;
}

}  // namespace

std::vector<std::string> describe_targets(const Study& study) {
  std::vector<ScenarioSentences> scenarios;
  for (const auto& cells : cells_by_scenario(study.design)) {
    const Cell& cell = study.design.cells[cells[0]];
    std::vector<std::string> targets;
    std::vector<std::vector<std::string>> variants;
    for (const Variant& variant : study.cells[cells[0]].variants) {
      const std::size_t place = place_in(targets, describe_target(study, cells[0], variant));
      variants.resize(targets.size());
      variants[place].push_back(variant.name);
    }
    auto& sentences = scenarios.emplace_back(ScenarioSentences{quote(cell.scenario)}).sentences;
    for (std::size_t k = 0; k < targets.size(); ++k) {
      const std::string lead = targets.size() > 1 ? "For " + name_in_prose("variant", variants[k]) + ", the" : "The";
      sentences.push_back(fmt::format("{} {}.", lead, targets[k]));
    }
    if (!cell.truth.empty())
      sentences.push_back(
          fmt::format("The true curve at the distance r was taken to be {}.", trim(printable(cell.truth))));
  }
  return share_sentences(scenarios);
}

std::vector<std::string> describe_analyses(const Study& study, const std::string& version, std::set<Work>& cited) {
  // Every cell has the same variants in the same order, and a variant is a script in all cells or in none.
  const std::vector<Variant>& variants = study.cells[0].variants;
  const auto first_own =
      std::find_if(variants.begin(), variants.end(), [](const Variant& each) { return !each.script; });
  const auto first = static_cast<std::size_t>(first_own - variants.begin());
  std::vector<std::string> paragraphs;
  if (variants.size() > 1)
    paragraphs.push_back(introduce_variants(variants, first_own != variants.end() ? &*first_own : nullptr));

  const auto cells = cells_to_describe(study, paragraphs);
  const auto share = [&](const std::function<std::vector<std::string>(std::size_t)>& sentences_of) {
    std::vector<ScenarioSentences> scenarios;
    scenarios.reserve(cells.size());
    for (const DescribedCell& each : cells) scenarios.push_back({each.label, sentences_of(each.cell)});
    return share_sentences(scenarios);
  };
  const auto variant_in = [&](std::size_t cell, std::size_t k) -> const Variant& {
    return study.cells[cell].variants[k];
  };
  const auto procedure = [&](std::size_t cell, std::size_t k) {
    const Paragraph methods = describe_variant(study, cell, variant_in(cell, k), version);
    cited.insert(methods.cited().begin(), methods.cited().end());
    return methods.sentences();
  };
  const auto everything = [&](std::size_t cell, std::size_t k) {
    auto sentences = describe_curves(variant_in(cell, k));
    for (const std::string& sentence : procedure(cell, k)) sentences.push_back(sentence);
    return sentences;
  };

  if (first < variants.size()) {
    paragraphs.push_back(join(share([&](std::size_t cell) { return describe_curves(variant_in(cell, first)); }), " "));
    for (const std::string& paragraph : share([&](std::size_t cell) { return procedure(cell, first); }))
      paragraphs.push_back(paragraph);
  }
  for (std::size_t k = 0; k < variants.size(); ++k) {
    if (variants[k].script)
      paragraphs.push_back(join(share([&](std::size_t cell) { return procedure(cell, k); }), " "));
    if (variants[k].script || k == first) continue;
    auto parts = share([&](std::size_t cell) {
      return std::vector{describe_changed_options(variant_in(cell, k), variant_in(cell, first))};
    });
    const auto changes = share([&](std::size_t cell) { return without(everything(cell, k), everything(cell, first)); });
    // Without this sentence, the changes would seem to hold only for the scenarios that were named last.
    if (parts.size() > 1 && !changes.empty())
      parts.push_back(fmt::format("These settings changed the analysis of {} as follows.", quote(variants[k].name)));
    parts.insert(parts.end(), changes.begin(), changes.end());
    paragraphs.push_back(join(parts, " "));
  }
  return paragraphs;
}

}  // namespace marklab
