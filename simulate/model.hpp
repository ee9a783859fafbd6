#pragma once

// A Model is what a study's scenario simulates: a point process, variables at its points, and marks that are made from
// those variables. A sample holds only the variables that something has required. Each variable and mark has a random
// stream that is keyed by its name, so adding one changes no other.

#include <map>
#include <memory>
#include <variant>

#include "core/pattern.hpp"
#include "simulate/processes.hpp"

namespace marklab {

/// One draw of a model.
struct Sample {
  std::vector<Point> points;
  std::vector<Marks> variables;  ///< These follow Model::variables(). An unused variable has no values.
  std::vector<Marks> marks;
  std::vector<Covariate> surfaces;         ///< The fields and rasters that are required at every place.
  std::function<double(Point)> intensity;  ///< This is set if the variable `intensity` is required.
};

/// Returns a covariate that has the same value everywhere.
Covariate flat_covariate(const std::string& name, double value);

/// A marked point process. Once it is built, several threads may draw from it at once.
class Model {
 public:
  /// The first variables are the coordinates, `nn_distance` and the space's covariates. They are followed by
  /// `intensity`, `field` and the process's own columns, if the process has them.
  Model(SpacePtr space, std::shared_ptr<const Process> process);

  [[nodiscard]] const SpacePtr& space() const { return space_; }
  [[nodiscard]] const Process& process() const { return *process_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return names_; }

  /// Reads a column that belongs to fixed locations. It is called only if the column is used.
  using Reader = std::function<Marks()>;
  /// A list of categories, each with the formula of its relative chance.
  using Chances = std::vector<std::pair<std::string, Formula>>;
  /// This stands for a column that the process draws together with its locations.
  struct FromProcess {};
  /// The formulas for the components of a joint mark.
  using Components = std::vector<Formula>;
  /// Where the values of a variable or mark come from. A formula may use the variables that were added before it. A
  /// null field stands for a number that is passed to `draw` in `given`. A covariance stands for a field that is
  /// drawn at the points alone, and a covariate for a raster.
  using Source = std::variant<std::shared_ptr<const GaussianField>, Covariance, Covariate, Formula, Chances, Components,
                              Reader, FromProcess>;

  /// `place` says where the user wrote the source, and is put in front of the reason if a draw fails. Throws InputError
  /// if the name is taken, or if a formula computes with text or names an unknown category.
  void add_variable(const std::string& name, Source source, const std::string& place = "");

  /// Adds a mark as `add_variable` adds a variable. Formulas cannot refer to a mark, and its name is not checked.
  void add_marks(const std::string& name, Source source, const std::string& place = "");

  /// Makes sure that samples hold this variable, and returns its index. Throws InputError if there is no such variable.
  std::size_t require(const std::string& name);

  /// Works as `require` does, and also throws InputError if the variable is known to hold text.
  std::size_t require_numbers(const std::string& name);

  /// Returns the names of the variables that have a value at every place: the rasters, and the fields on grids.
  [[nodiscard]] std::vector<std::string> surface_names() const;

  /// Makes sure that samples hold one of those among their `surfaces`.
  void require_surface(const std::string& name) { variables_[require(name)].is_needed_everywhere = true; }

  /// Returns the fields on grids that are used, but neither by the process nor as surfaces.
  [[nodiscard]] std::vector<std::pair<std::string, const GaussianField*>> fields_read_only_at_points() const;

  /// Requires all fields and columns, and returns their indices. Unused columns of fixed locations are left out.
  std::vector<std::size_t> require_columns();

  /// Returns the marks that samples will have, with their names and any known categories, but without values.
  [[nodiscard]] std::vector<Marks> kinds_of_marks() const;

  /// Draws one sample. `waiting` is called while a slow process is awaited, and `given` holds the numbers for the null
  /// fields. A mark that is not finite everywhere gets a `problem`. Throws Untestable if the points or a variable
  /// cannot be drawn.
  [[nodiscard]] Sample draw(const RandomStream& stream, const Progress& waiting = {},
                            const std::map<std::string, double>& given = {}) const;

 private:
  struct DrawState;

  struct Variable {
    Marks kind;  ///< This has the name and any known categories, but no values.
    /// This is empty for a variable with a `reader`, until that variable is required.
    std::function<Marks(DrawState&, const RandomStream&)> values;
    Reader reader;
    std::shared_ptr<const GaussianField> field;
    std::optional<Covariate> raster;
    bool used = false;
    bool is_needed_everywhere = false;
    bool is_column = false;
    std::string place;
  };

  Variable make_variable(const std::string& name, Source source, const std::string& place);

  /// Requires the variables that the formula uses, and checks the categories that it names. With `as_number`, the
  /// variables that it computes with are required to be numbers. The call for a term's arguments passes false, because
  /// the outer call has covered them.
  void require_inputs(const Formula& formula, bool as_number);

  SpacePtr space_;
  std::shared_ptr<const Process> process_;
  std::vector<std::string> names_;
  std::vector<Variable> variables_;
  std::vector<Variable> marks_;
};

}  // namespace marklab
