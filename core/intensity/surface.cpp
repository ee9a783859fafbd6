#include "core/intensity/surface.hpp"

#include <Eigen/Cholesky>

#include "core/base/error.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// A surface is integrated over at least this many cells along the longest side. The midpoint rule then errs by about
// 1e-4 for an intensity that changes a hundredfold across the plane.
constexpr std::size_t kSurfaceCellsInPlane = 128;
constexpr std::size_t kSurfaceCellsInBox = 32;

/// The cells follow those of a raster unless they would then be more than this many. A model is fitted again to every
/// null pattern, at a cost in proportion to the cells.
constexpr double kMostSurfaceCells = 100'000;

/// A part whose centre is outside the space gets a random place inside. If this many tries find none, it is a sliver.
constexpr int kMostTriesInPart = 50;

/// A term follows from the others if less than this share of its size is left without them. The square of a northing
/// in metres keeps about 1e-10 in a plot of one hectare.
constexpr double kLeastOwnShareOfTerm = 1e-13;

// Newton's method has converged when a step promises less than this gain in the log-likelihood, and changes the log
// intensity nowhere by more than the second number. It needs about five steps. A fit that takes many more is running
// off to infinity, by steps of about 1 whose gains dwindle.
constexpr double kLeastLikelihoodGain = 1e-12;
constexpr double kLargestLastStep = 0.1;
constexpr int kMostNewtonSteps = 25;

/// Returns a grid that covers the space. Its cells lie within those of the finest raster, if that is not too fine.
Grid surface_grid(const Box& box, const std::vector<Covariate>& covariates) {
  const std::size_t usual = box.depth() > 0 ? kSurfaceCellsInBox : kSurfaceCellsInPlane;
  const Grid* finest = nullptr;
  for (const Covariate& covariate : covariates) {
    const auto& raster = covariate.raster;
    if (raster && (finest == nullptr || raster->cell_width() < finest->cell_width())) finest = &*raster;
  }
  if (finest == nullptr || box.depth() > 0) return map_grid(box, usual);
  const double parts = std::ceil(finest->cell_width() * static_cast<double>(usual) / box.longer_side());
  const double width = finest->cell_width() / parts;
  const double height = finest->cell_height() / parts;
  const double x0 = finest->box.x0 + std::floor((box.x0 - finest->box.x0) / width) * width;
  const double y0 = finest->box.y0 + std::floor((box.y0 - finest->box.y0) / height) * height;
  const double columns = std::ceil((box.x1 - x0) / width);
  const double rows = std::ceil((box.y1 - y0) / height);
  if (columns * rows > kMostSurfaceCells) return map_grid(box, 2 * usual);
  return {{x0, x0 + columns * width, y0, y0 + rows * height},
          static_cast<std::size_t>(columns),
          static_cast<std::size_t>(rows)};
}

/// A space that fills its box takes every cell of a grid to be whole, so the cells along its edge are cut here.
Part cut_to_box(Part part, const Box& box) {
  Box& own = part.box;
  own = {std::max(own.x0, box.x0), std::min(own.x1, box.x1), std::max(own.y0, box.y0),
         std::min(own.y1, box.y1), std::max(own.z0, box.z0), std::min(own.z1, box.z1)};
  part.size = part.inside =
      std::max(own.width(), 0.0) * std::max(own.height(), 0.0) * (box.depth() > 0 ? std::max(own.depth(), 0.0) : 1);
  return part;
}

std::shared_ptr<const SurfaceCells> cells_of(const Space& space, const std::vector<Covariate>& covariates) {
  // A cell is taken to lie wholly in a polygon if rounding explains the share that it lacks.
  constexpr double kWholeShare = 1 - 1e-9;
  auto cells = std::make_shared<SurfaceCells>();
  RandomStream stream(0);
  for (Part part : space.parts(surface_grid(space.box(), covariates))) {
    if (space.fills_its_box()) part = cut_to_box(part, space.box());
    part.is_whole = part.is_whole || part.inside > kWholeShare * part.size;
    Point place = part.box.centre();
    int tries = 0;
    for (; !part.is_whole && tries < kMostTriesInPart && !space.contains(place); ++tries)
      place = space.uniform_point(part, stream);
    if (tries == kMostTriesInPart || !(part.inside > 0)) continue;
    cells->parts.push_back(part);
    cells->places.push_back(place);
  }
  return cells;
}

std::string describe_place(Point place) {
  return fmt::format("x = {}, y = {}", rounded(place.x, 7), rounded(place.y, 7));
}

}  // namespace

/// The logarithm of the intensity is an intercept plus a coefficient times each term.
class SurfaceSource::LogLinearModel {
 public:
  LogLinearModel(const Pattern& pattern, const ModelIntensity& plan)
      : names_(plan.terms), covariates_(pattern.space->covariates()), axes_(pattern.space->kind().axes) {
    covariates_.insert(covariates_.end(), pattern.covariates.begin(), pattern.covariates.end());
    terms_ = parse_terms(plan, *pattern.space, names_in(covariates_));
    std::vector<Covariate> used;
    for (std::size_t k = 0; k < covariates_.size(); ++k) {
      if (std::none_of(terms_.begin(), terms_.end(), [&](const Formula& term) { return term.uses(axes_ + k); }))
        continue;
      used_.push_back(k);
      used.push_back(covariates_[k]);
    }
    cells_ = cells_of(*pattern.space, used);
    sizes_.resize(std::ssize(cells_->parts));
    for (Eigen::Index k = 0; k < sizes_.size(); ++k) sizes_[k] = cells_->parts[k].inside;
    orthonormalise(terms_at(cells_->places));
  }

  static std::shared_ptr<const Surface> fit(const std::shared_ptr<const LogLinearModel>& model,
                                            std::span<const Point> points) {
    const Eigen::VectorXd best = model->maximise(model->terms_at(points) * model->to_basis_);
    const Eigen::VectorXd coefficients = model->to_basis_ * best;
    const Eigen::VectorXd on_cells = (model->basis_ * best).array().exp();
    const auto at = [model, coefficients](Point place) {
      double sum = coefficients[0];
      model->for_each_term(place, [&](Eigen::Index term, double value) { sum += coefficients[term + 1] * value; });
      return std::exp(sum);
    };
    return std::make_shared<const Surface>(
        Surface{at, model->cells_, {on_cells.begin(), on_cells.end()}, {coefficients.begin(), coefficients.end()}});
  }

 private:
  template <class Visit>
  void for_each_term(Point place, const Visit& visit) const {
    std::vector<double> variables(axes_ + covariates_.size());
    for (std::size_t axis = 0; axis < axes_; ++axis) variables[axis] = place[axis];
    for (const std::size_t k : used_) variables[axes_ + k] = covariates_[k].value(place);
    for (Eigen::Index term = 0; term < std::ssize(terms_); ++term) {
      const double value = terms_[term](variables);
      if (!std::isfinite(value))
        fail("the intensity's term {} has no finite value at {}", quote(names_[term]), describe_place(place));
      visit(term, value);
    }
  }

  /// Returns a row for each place, which starts with a 1 for the intercept.
  [[nodiscard]] Eigen::MatrixXd terms_at(std::span<const Point> places) const {
    Eigen::MatrixXd rows = Eigen::MatrixXd::Ones(std::ssize(places), std::ssize(terms_) + 1);
    for (Eigen::Index k = 0; k < rows.rows(); ++k)
      for_each_term(places[k], [&](Eigen::Index term, double value) { rows(k, term + 1) = value; });
    return rows;
  }

  /// Far from the origin, terms such as x and x^2 are almost the same. So the fit works with combinations of the terms
  /// that are uncorrelated over the space. Gram and Schmidt's method needs its second round to keep their digits.
  void orthonormalise(Eigen::MatrixXd columns) {
    const Eigen::VectorXd shares = sizes_ / sizes_.sum();
    const auto product = [&](Eigen::Index a, Eigen::Index b) {
      return columns.col(a).cwiseProduct(shares).dot(columns.col(b));
    };
    to_basis_.setIdentity(columns.cols(), columns.cols());
    for (Eigen::Index k = 0; k < columns.cols(); ++k) {
      const double size = std::sqrt(product(k, k));
      for (Eigen::Index step = 0; step < 2 * k; ++step) {
        const double common = product(k, step % k);
        columns.col(k) -= common * columns.col(step % k);
        to_basis_.col(k) -= common * to_basis_.col(step % k);
      }
      const double left = std::sqrt(product(k, k));
      if (!(left > kLeastOwnShareOfTerm * size))
        fail("the intensity's term {} is constant here, or is a combination of the terms before it. Leave it out",
             quote(names_[k - 1]));
      columns.col(k) /= left;
      to_basis_.col(k) /= left;
    }
    basis_ = std::move(columns);
  }

  [[nodiscard]] Eigen::VectorXd maximise(const Eigen::MatrixXd& at_points) const {
    const Eigen::VectorXd totals = at_points.colwise().sum();
    Eigen::VectorXd best = Eigen::VectorXd::Unit(totals.size(), 0) * std::log(totals[0] / sizes_.sum());
    Eigen::VectorXd expected;
    const auto likelihood = [&](const Eigen::VectorXd& coefficients) {
      expected = sizes_.array() * (basis_ * coefficients).array().exp();
      return totals.dot(coefficients) - expected.sum();
    };
    double reached = likelihood(best);
    for (int round = 0; round < kMostNewtonSteps; ++round) {
      const Eigen::VectorXd slope = totals - basis_.transpose() * expected;
      const Eigen::MatrixXd curvature = basis_.transpose().lazyProduct(expected.asDiagonal() * basis_);
      Eigen::VectorXd step = curvature.ldlt().solve(slope);
      if (!step.allFinite()) break;
      if (slope.dot(step) < kLeastLikelihoodGain * totals[0] &&
          (basis_ * step).cwiseAbs().maxCoeff() < kLargestLastStep)
        return best + step;
      // A step that overshoots is halved. Near the maximum, rounding alone may make it look worse.
      const double least = reached - kLeastLikelihoodGain * std::abs(reached);
      for (reached = likelihood(best + step); !(reached >= least); reached = likelihood(best + step)) step /= 2;
      best += step;
    }
    fail<Untestable>(
        "the model of the intensity has no best fit, as when a term picks out a part of the space that has no points. "
        "Use fewer or smoother terms");
  }

  std::vector<std::string> names_;
  std::vector<Covariate> covariates_;
  std::size_t axes_;
  std::vector<Formula> terms_;
  std::vector<std::size_t> used_;  ///< The indices of the covariates that some term uses.
  std::shared_ptr<const SurfaceCells> cells_;
  Eigen::VectorXd sizes_;
  Eigen::MatrixXd basis_;     ///< The uncorrelated combinations of the terms, with a row for each cell.
  Eigen::MatrixXd to_basis_;  ///< A row of terms times this matrix is a row of those combinations.
};

bool has_surface(const Pattern& pattern, const IntensityPlan& plan) {
  return std::holds_alternative<ModelIntensity>(plan) ||
         (std::holds_alternative<GivenIntensity>(plan) && pattern.intensity_surface);
}

std::vector<Formula> parse_terms(const ModelIntensity& model, const Space& space, std::vector<std::string> covariates) {
  const std::vector<std::string> axes = axis_names(space.kind().axes);
  covariates.insert(covariates.begin(), axes.begin(), axes.end());
  std::vector<Formula> terms;
  terms.reserve(model.terms.size());
  for (const std::string& term : model.terms)
    terms.push_back(at_place("the intensity's term " + quote(term), [&] { return Formula(term, {covariates}); }));
  return terms;
}

SurfaceSource::SurfaceSource(const Pattern& pattern, const IntensityPlan& plan) {
  if (const auto* model = std::get_if<ModelIntensity>(&plan)) {
    model_ = std::make_shared<const LogLinearModel>(pattern, *model);
    return;
  }
  Surface given{pattern.intensity_surface, cells_of(*pattern.space, pattern.covariates)};
  for (const Point place : given.cells->places) {
    const double value = given.on_cells.emplace_back(given.at(place));
    if (!(value >= 0 && value < kInfinity))
      fail("the intensity is {} at {}, and must not be negative anywhere", rounded(value), describe_place(place));
  }
  given_ = std::make_shared<const Surface>(std::move(given));
}

std::shared_ptr<const Surface> SurfaceSource::fit(std::span<const Point> points) const {
  return model_ ? LogLinearModel::fit(model_, points) : given_;
}

}  // namespace marklab
