#include "io/matrix/control_probes.hpp"

#include <cctype>

#include "core/base/text.hpp"

namespace marklab {

std::string kind_of_control(const std::string& name, const std::string& feature_type) {
  const std::string type = lower(feature_type);
  if (type.find("control") != std::string::npos || type.find("codeword") != std::string::npos) return feature_type;
  const std::string plain = lower(name);
  // These are Xenium's and CosMx's names. Where one starts another, the longer comes first.
  for (const char* start :
       {"NegControlProbe", "NegControlCodeword", "NegControl", "UnassignedCodeword", "DeprecatedCodeword",
        "Intergenic_Region", "NegPrb", "NegProbe", "SystemControl", "FalseCode"}) {
    if (plain.starts_with(lower(start))) return start;
  }
  // MERSCOPE's Blank-7 and CosMx's Negative3 are ordinary words, so they count only with a number.
  for (const std::string_view word : {"Blank", "Negative"}) {
    const std::size_t number = plain.find_first_not_of("-_. ", word.size());
    if (plain.starts_with(lower(word)) && number != std::string::npos &&
        std::isdigit(static_cast<unsigned char>(plain[number])) != 0)
      return std::string(word);
  }
  return "";
}

}  // namespace marklab
