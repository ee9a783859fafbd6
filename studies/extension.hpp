#pragma once

#include "studies/design.hpp"

namespace marklab {

// A study may grow by scenarios, values of its parameters, variants and statistics.

/// A variant's stored settings record under this key which normalisation is its default. A study that later names that
/// normalisation can then still be extended.
inline constexpr const char* kAutomaticNormalisation = "(automatic normalisation)";

/// The first thing in which `later` is not `earlier` or an extension of it; empty if there is none.
std::string design_difference(const Design& earlier, const Design& later);

/// Where the cells and rates of one design stand in an extension of it.
class Renumbering {
 public:
  Renumbering(const Design& earlier, const Design& later);

  /// The first that has no place there; empty if all have.
  [[nodiscard]] const std::string& lost() const { return lost_; }

  /// The tests that the record lacks are then not done.
  void apply(Record& record) const;

 private:
  struct Place {
    std::uint32_t cell;
    std::size_t rate_count;
    std::vector<std::size_t> rates;  ///< Within the cell.
  };

  std::vector<Place> places_;
  std::string lost_;
};

}  // namespace marklab
