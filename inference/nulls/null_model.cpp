#include "inference/nulls/null_model.hpp"

namespace marklab {

const std::vector<NullModel>& null_models() {
  static const std::vector<NullModel> models{labelling_null(),      trend_null(),  within_zones_null(),
                                             autocorrelated_null(), shift_null(),  csr_null(),
                                             poisson_null(),        thomas_null(), lgcp_null()};
  return models;
}

}  // namespace marklab
