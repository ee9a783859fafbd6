#include "studies/study_file/process_types.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

using Make = ProcessType::Make;

Make read_poisson(ResolvedMap&, const SpacePtr& space) {
  return [=](const IntensityFormula& intensity) { return poisson_process(space, intensity); };
}

Make read_cox(ResolvedMap& keys, const SpacePtr& space) {
  keys.node.at("covariance").allow({"model", "variance", "scale", "smoothness"});
  return [=, covariance = keys["covariance"].covariance(), grid = keys.grid(),
          field = std::make_shared<std::shared_ptr<const GaussianField>>()](const IntensityFormula& mean) {
    // The first call comes while the study is read, on one thread, so the field needs no lock.
    if (!*field) *field = std::make_shared<const GaussianField>(space->box(), covariance, grid);
    return log_gaussian_cox_process(space, mean, *field);
  };
}

Make read_thomas(ResolvedMap& keys, const SpacePtr& space) {
  return [=, parents = keys.number("parents"), scale = keys.number("scale")](const IntensityFormula& intensity) {
    return thomas_process(space, intensity, parents, scale);
  };
}

Make read_matern_cluster(ResolvedMap& keys, const SpacePtr& space) {
  return [=, parents = keys.number("parents"), radius = keys.number("radius")](const IntensityFormula& intensity) {
    return matern_cluster_process(space, intensity, parents, radius);
  };
}

Make read_strauss(ResolvedMap& keys, const SpacePtr& space) {
  const StraussInteraction interaction{.gamma = keys.number("gamma", 0, 1), .distance = keys.number("distance")};
  return [=](const IntensityFormula& beta) { return strauss_process(space, beta, interaction); };
}

Make read_hard_core(ResolvedMap& keys, const SpacePtr& space) {
  return [=, distance = keys.number("distance")](const IntensityFormula& intensity) {
    return hard_core_process(space, intensity, distance);
  };
}

}  // namespace

std::string process_type(ResolvedMap process) {
  auto types = names_in(process_types());
  types.insert(types.end(), {"fixed", "union", "script"});
  return types[process.choice("type", types)];
}

const std::vector<ProcessType>& process_types() {
  static const std::vector<ProcessType> types{
      {.name = "poisson", .keys = {"intensity"}, .read = read_poisson, .words = "a Poisson process with {intensity}"},
      {.name = "lgcp",
       .keys = {"mean", "covariance", "grid"},
       .read = read_cox,
       .words = "a log-Gaussian Cox process, whose log intensity (in points per unit {measure}) was {mean} plus "
                "{covariance}",
       .words_with_points = "a log-Gaussian Cox process, whose log intensity was {mean} plus {covariance}"},
      {.name = "thomas",
       .keys = {"intensity", "parents", "scale"},
       .read = read_thomas,
       .words = "a Thomas cluster process with {intensity}, {parents} cluster centres per unit {measure}, and normal "
                "offsets from the centres with standard deviation {scale}"},
      {.name = "hardcore",
       .keys = {"intensity", "distance"},
       .read = read_hard_core,
       .words = "Matérn's second hard-core process with {intensity} and the hard-core distance {distance}",
       .words_with_points = "simple sequential inhibition at the distance {distance}, with proposals of {intensity}"},
      {.name = "matern-cluster",
       .keys = {"intensity", "parents", "radius"},
       .read = read_matern_cluster,
       .words = "a Matérn cluster process with {intensity}, {parents} cluster centres per unit {measure}, and "
                "points placed uniformly within the distance {radius} of their centre"},
      {.name = "strauss",
       .keys = {"beta", "gamma", "distance"},
       .read = read_strauss,
       .words = "a Strauss process with the first-order term {beta} (per unit {measure}), the interaction parameter "
                "{gamma} and the interaction distance {distance}",
       .words_with_points = "a Strauss process whose first-order term was {beta}, with the interaction "
                            "parameter {gamma} and the interaction distance {distance}"}};
  return types;
}

}  // namespace marklab
