#pragma once

// An entry of a study file can apply to many variants and scenarios. Its warnings are gathered here, so that each is
// given once.

#include <map>
#include <string>
#include <vector>

#include "studies/study_file/yaml_node.hpp"

namespace marklab {

class VariantWarnings {
 public:
  /// Adds a warning that is given even if it concerns only one variant. An empty warning is ignored.
  void add(const YamlNode& entry, const std::string& warning);

  /// Notes that an entry set an option of one variant, with the warning if it had no effect there. The warning is
  /// given only if the entry has an effect nowhere, since an entry under `analysis` need not suit every variant.
  void note_use(const YamlNode& entry, const std::string& unused_warning);

  [[nodiscard]] std::vector<std::string> all() const;

 private:
  struct Use {
    std::string warning;
    bool has_effect = false;
  };

  std::vector<std::string> warnings_;
  /// Each entry's use is found by the entry's place in the file and its key.
  std::map<std::pair<std::string, std::string>, Use> uses_;
};

}  // namespace marklab
