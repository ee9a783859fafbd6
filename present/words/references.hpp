#pragma once

// A methods paragraph, with the works that it cites. A sentence gets its citation from `Paragraph::cite`, so a report
// lists exactly the works that its plan called for.

#include <set>
#include <string>
#include <vector>

namespace marklab {

/// The works are in the order in which a report lists them.
enum class Work {
  kAgresti2005,
  kAng2012,
  kBaddeley2000,
  kBaddeley2017,
  kBenjamini1995,
  kCronie2018,
  kDiggle1984,
  kFreedman1983,
  kLotwick1982,
  kMoradi2019,
  kMoradi2025,
  kMorris2019,
  kMrkvicka2021,
  kMrkvicka2017,
  kMyllymaki2024,
  kMyllymaki2017,
  kNewcombe1998,
  kShaw2021,
  kVanLieshout2011,
  kVecchia1988,
  kWilson1927
};

std::string full_reference(Work work);

class Paragraph {
 public:
  /// Adds a sentence, unless the paragraph has it already.
  void add(const std::string& sentence);

  /// Notes that the work is cited, and returns the citation, as in "Vecchia 1988".
  std::string cite(Work work);

  /// Notes that the work is cited, and returns it as the subject or object of a sentence, as in "Vecchia (1988)".
  std::string name(Work work);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] const std::vector<std::string>& sentences() const { return sentences_; }
  [[nodiscard]] const std::set<Work>& cited() const { return cited_; }

 private:
  std::vector<std::string> sentences_;
  std::set<Work> cited_;
};

}  // namespace marklab
