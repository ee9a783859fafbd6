// This is the table of the kinds of space, with the options that each offers.

#include "core/choices.hpp"
#include "core/space/space.hpp"

namespace marklab {

const std::vector<SpaceKind>& space_kinds() {
  static const std::vector<SpaceKind> kinds{
      {.name = "window",
       .measure = "area",
       .axes = 2,
       .dimension = 2,
       .corrections = {Correction::kTranslation, Correction::kRipley, Correction::kNone, Correction::kBorder},
       .count_correction = Correction::kTranslation,
       .bandwidth_rules = {BandwidthRule::kCvl, BandwidthRule::kCvlExact, BandwidthRule::kScott, BandwidthRule::kGiven},
       .intensity_edges = {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform, IntensityEdge::kNone},
       .intensity_methods = {IntensityMethod::kKernel, IntensityMethod::kVoronoi, IntensityMethod::kColumn,
                             IntensityMethod::kKnown, IntensityMethod::kModel}},
      // The plane's kernel has no meaning along lines until it is divided by its mass, which cvl does not do.
      {.name = "network",
       .measure = "length",
       .axes = 2,
       .dimension = 1,
       .corrections = {Correction::kNone, Correction::kAng},
       .count_correction = Correction::kAng,
       .bandwidth_rules = {BandwidthRule::kScott, BandwidthRule::kGiven},
       .intensity_edges = {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform},
       .intensity_methods = {IntensityMethod::kKernel, IntensityMethod::kColumn, IntensityMethod::kKnown,
                             IntensityMethod::kModel}},
      {.name = "box",
       .measure = "volume",
       .axes = 3,
       .dimension = 3,
       .corrections = {Correction::kTranslation, Correction::kNone, Correction::kBorder},
       .count_correction = Correction::kTranslation,
       .bandwidth_rules = {BandwidthRule::kCvl, BandwidthRule::kCvlExact, BandwidthRule::kScott, BandwidthRule::kGiven},
       .intensity_edges = {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform, IntensityEdge::kNone},
       .intensity_methods = {IntensityMethod::kKernel, IntensityMethod::kColumn, IntensityMethod::kKnown,
                             IntensityMethod::kModel}}};
  return kinds;
}

const SpaceKind& space_kind(std::string_view name) { return entry_named(space_kinds(), name); }

}  // namespace marklab
