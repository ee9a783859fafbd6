#include "inference/nulls/null_model.hpp"

#include "inference/nulls/matched_runs.hpp"

namespace marklab {

std::vector<std::uint32_t> NullModel::zones_from(const std::vector<double>& values) const {
  return matches_sizes ? matched_runs(values) : level_codes(values);
}

const std::vector<NullModel>& null_models() {
  static const std::vector<NullModel> models{labelling_null(),      trend_null(), within_zones_null(), matched_null(),
                                             autocorrelated_null(), shift_null(), csr_null(),          poisson_null(),
                                             thomas_null(),         lgcp_null()};
  return models;
}

}  // namespace marklab
