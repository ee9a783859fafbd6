#include "studies/study_file/process_types.hpp"

namespace marklab {
namespace {

using Make = ProcessType::Make;

Make read_poisson(ResolvedMap&, const SpacePtr& space, const Formula& intensity) {
  return [=] { return poisson_process(space, intensity); };
}

Make read_cox(ResolvedMap& keys, const SpacePtr& space, const Formula& mean) {
  keys.node.at("covariance").allow({"model", "variance", "scale", "smoothness"});
  return [=, covariance = keys["covariance"].covariance(), grid = keys.grid()] {
    return log_gaussian_cox_process(space, mean, covariance, grid);
  };
}

Make read_thomas(ResolvedMap& keys, const SpacePtr& space, const Formula& intensity) {
  return [=, parents = keys.number("parents"), scale = keys.number("scale")] {
    return thomas_process(space, intensity, parents, scale);
  };
}

Make read_hard_core(ResolvedMap& keys, const SpacePtr& space, const Formula& intensity) {
  return [=, distance = keys.number("distance")] { return hard_core_process(space, intensity, distance); };
}

}  // namespace

const std::vector<ProcessType>& process_types() {
  static const std::vector<ProcessType> types{{"poisson", {"intensity"}, read_poisson},
                                              {"lgcp", {"mean", "covariance", "grid"}, read_cox},
                                              {"thomas", {"intensity", "parents", "scale"}, read_thomas},
                                              {"hardcore", {"intensity", "distance"}, read_hard_core}};
  return types;
}

}  // namespace marklab
