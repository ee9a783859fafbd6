// The part of PatternSource that reads the user's rasters, and gives them to formulas and to the patterns.

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "io/patterns/pattern_source.hpp"

namespace marklab {

void PatternSource::read_rasters(const FileReader& fetch) {
  for (const auto& [name, path] : selection_.covariates) {
    if (std::count(table_.columns().begin(), table_.columns().end(), name) > 0)
      fail("{} has a column {} already. Give the covariate another name", table_.name(), quote(name));
    if (!raster_columns_->try_emplace(name, table_.size(), kNaN).second)
      fail("{}: two covariates are named {}", spelt("covariate"), quote(name));
    rasters_.emplace_back(name, path, fetch);
  }
}

void PatternSource::sample_rasters(const RowSubset& subset, const RawPattern& raw) {
  require_some_coordinates(raw.points);
  std::vector<Point> located = raw.points;
  std::erase_if(located, [](Point point) { return std::isnan(squared_length(point)); });
  if (located.empty()) return;  // The rows are reported as missing.
  const SpacePtr space = regions_.read(subset.labels, conditions_).around(located, raw.axes, raw.source);
  for (const RasterCovariate& raster : rasters_) {
    raster.require_fit(*space, regions_.georeference().system());
    std::vector<double>& values = raster_columns_->at(raster.covariate().name);
    for (std::size_t k = 0; k < raw.points.size(); ++k) {
      const Point point = raw.points[k];
      if (!std::isnan(squared_length(point)))
        values[subset.rows[k]] = raster.covariate().value(space->admit(point).value_or(point));
    }
  }
}

void PatternSource::add_covariates(const AnalysisOptions& options, Pattern& pattern) const {
  for (const RasterCovariate& raster : rasters_) {
    pattern.covariates.push_back(raster.covariate());
    if (raster.covariate().name == options.intensity.column) pattern.intensity_surface = raster.covariate().value;
  }
}

}  // namespace marklab
