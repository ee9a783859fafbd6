#include "studies/study_file/variant_warnings.hpp"

#include "core/base/text.hpp"

namespace marklab {

void VariantWarnings::add(const YamlNode& entry, const std::string& warning) {
  if (!warning.empty()) place_in(warnings_, entry.place() + ": " + warning);
}

void VariantWarnings::note_use(const YamlNode& entry, const std::string& unused_warning) {
  Use& use = uses_[{entry.place(), entry.key()}];
  use.has_effect = use.has_effect || unused_warning.empty();
  if (use.warning.empty()) use.warning = unused_warning;
}

std::vector<std::string> VariantWarnings::all() const {
  std::vector<std::string> all = warnings_;
  for (const auto& [entry, use] : uses_) {
    if (!use.has_effect) all.push_back(entry.first + ": " + use.warning);
  }
  return all;
}

}  // namespace marklab
