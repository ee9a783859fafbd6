#pragma once

// A study may grow after it has been run: it may gain scenarios, values of its parameters, variants and statistics. The
// grown study is an extension of the earlier one, and keeps its replicates. This file decides whether one design
// extends another, and renumbers the stored records to fit. The number of replicates is not compared here.

#include "studies/design.hpp"

namespace marklab {

/// A variant's stored settings record under this key which normalisation is its default. A study that later names that
/// normalisation can then still be extended.
inline constexpr const char* kAutomaticNormalisation = "(automatic normalisation)";

/// Returns "" if `later` equals or extends `earlier`. Otherwise it describes the first difference, for a message.
std::string design_difference(const Design& earlier, const Design& later);

/// Maps the cells and rates of a design to their indices in an extension of that design.
class Renumbering {
 public:
  Renumbering(const Design& earlier, const Design& later);

  /// Describes the first cell or rate that the later design lacks. The text is empty if nothing is lacking.
  [[nodiscard]] const std::string& lost() const { return lost_; }

  /// Turns a record of the earlier design into one of the later design, in which the new tests are marked as not done.
  /// `lost` must be empty. Throws InputError if the record does not fit the earlier design.
  void apply(Record& record) const;

 private:
  /// Says where a cell of the earlier design is in the later design.
  struct Place {
    std::uint32_t cell;
    std::size_t rate_count;
    std::vector<std::size_t> rates;  ///< Each earlier rate has this index among the later cell's rates.
  };

  std::vector<Place> places_;
  std::string lost_;
};

}  // namespace marklab
