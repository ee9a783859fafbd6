#include "studies/study_file/published.hpp"

#include "core/base/text.hpp"
#include "core/parse.hpp"

namespace marklab {
namespace {

bool is_for_cell(const YamlNode& entry, const Parameters& parameters) {
  if (entry.find("parameters") == nullptr) return true;
  bool fits = true;
  for (const YamlNode& value : entry.at("parameters").entries()) {
    if (!parameters.contains(value.key())) value.refuse("the scenario has no such parameter");
    fits = fits && number_in(value, {}) == parameters.at(value.key());
  }
  return fits;
}

void set_published_rate(const YamlNode& entry, Rate& rate) {
  rate.published_replicates =
      entry.at("replicates").as([](const std::string& text) { return parse_whole(text, 1, kMostReplicates); });
  const YamlNode* measure = entry.find(replace_all(rate.measure, "-", "_"));
  if (measure == nullptr || !rate.is_test()) return;
  if (measure->is_map()) measure->allow({"inhomogeneous", "homogeneous"});
  const YamlNode* value = measure->is_text() ? measure : measure->find(rate.weighting);
  if (value == nullptr) return;
  rate.published = number_in(*value, {});
  if (rate.published < 0 || rate.published > 1) value->refuse("a rate is from 0 to 1, not in per cent");
}

}  // namespace

void read_published(const YamlNode& scenario, const Parameters& parameters, std::span<Rate> rates) {
  if (scenario.find("published") == nullptr) return;
  for (const YamlNode& entry : scenario.at("published").items()) {
    entry.allow({"replicates", "power", "type_i_error", "parameters", "variant", "statistic"});
    std::vector<Rate*> chosen;
    for (Rate& rate : rates) chosen.push_back(&rate);
    for (const auto& [key, member] : {std::pair{"variant", &Rate::variant}, {"statistic", &Rate::statistic}}) {
      const YamlNode* wanted = entry.find(key);
      if (wanted == nullptr) continue;
      std::erase_if(chosen, [&, named = member](const Rate* rate) { return rate->*named != wanted->text(); });
      if (chosen.empty()) wanted->refuse(fmt::format("the scenario has no {} {}", key, quote(wanted->text())));
    }
    if (!is_for_cell(entry, parameters)) continue;
    for (Rate* rate : chosen) set_published_rate(entry, *rate);
  }
}

}  // namespace marklab
