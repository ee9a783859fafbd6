// The table of the kinds of space, with the options that each offers.

#include "core/choices.hpp"
#include "core/space/space.hpp"

namespace marklab {

const std::vector<SpaceKind>& space_kinds() {
  static const std::vector<SpaceKind> kinds{
      {"window",
       "area",
       2,
       2,
       {Correction::kTranslation, Correction::kRipley, Correction::kNone},
       Correction::kTranslation,
       {BandwidthRule::kCvl, BandwidthRule::kCvlExact, BandwidthRule::kScott, BandwidthRule::kGiven},
       {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform, IntensityEdge::kNone},
       {IntensityMethod::kKernel, IntensityMethod::kVoronoi, IntensityMethod::kColumn, IntensityMethod::kKnown}},
      // The plane's kernel has no meaning along lines until it is divided by its mass, and cvl does not divide.
      {"network",
       "length",
       2,
       1,
       {Correction::kNone, Correction::kAng},
       Correction::kAng,
       {BandwidthRule::kScott, BandwidthRule::kGiven},
       {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform},
       {IntensityMethod::kKernel, IntensityMethod::kColumn, IntensityMethod::kKnown}},
      {"box",
       "volume",
       3,
       3,
       {Correction::kTranslation, Correction::kNone},
       Correction::kTranslation,
       {BandwidthRule::kCvl, BandwidthRule::kCvlExact, BandwidthRule::kScott, BandwidthRule::kGiven},
       {IntensityEdge::kJonesDiggle, IntensityEdge::kUniform, IntensityEdge::kNone},
       {IntensityMethod::kKernel, IntensityMethod::kColumn, IntensityMethod::kKnown}}};
  return kinds;
}

const SpaceKind& space_kind(std::string_view name) { return entry_named(space_kinds(), name); }

}  // namespace marklab
