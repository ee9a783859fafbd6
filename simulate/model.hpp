#pragma once

#include <map>
#include <memory>
#include <variant>

#include "core/pattern.hpp"
#include "simulate/processes.hpp"

namespace marklab {

/// One draw of a model: the points, and each variable at them.
struct Sample {
  std::vector<Point> points;
  std::vector<Marks> variables;  ///< Without values, those that nothing uses.
  std::vector<Marks> marks;
};

/// A number that is the same everywhere.
Covariate flat_covariate(const std::string& name, double value);

/// A marked point process: locations, variables at them, and marks that are formulas in those variables.
class Model {
 public:
  /// Starts with the coordinates, nn_distance and the space's covariates as variables, and with intensity, field and
  /// columns where the process has them.
  Model(SpacePtr space, std::shared_ptr<const Process> process);

  [[nodiscard]] const SpacePtr& space() const { return space_; }
  [[nodiscard]] const Process& process() const { return *process_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return names_; }

  /// Reads a column of fixed locations, and is called only if that is used.
  using Reader = std::function<Marks()>;
  /// Categories, each with the formula of its relative chance.
  using Chances = std::vector<std::pair<std::string, Formula>>;
  /// A column that the process's locations come with.
  struct FromProcess {};
  /// Those of a joint mark.
  using Components = std::vector<Formula>;
  /// Formulas are in the variables so far. A field that is null stands for a number that each draw is given.
  using Source = std::variant<std::shared_ptr<const GaussianField>, Formula, Chances, Components, Reader, FromProcess>;

  /// `place` is where the user wrote it, for the reasons of failures. The name also names its random stream.
  void add_variable(const std::string& name, Source source, const std::string& place = "");
  void add_marks(const std::string& name, Source source, const std::string& place = "");

  /// Makes sure that samples hold this variable, and returns its place.
  std::size_t require(const std::string& name);
  /// Likewise, and refuses one that holds text.
  std::size_t require_numbers(const std::string& name);
  /// Likewise for the fields and columns, apart from those of fixed locations that nothing uses.
  std::vector<std::size_t> require_columns();

  /// The marks that samples have, with any categories, and without values.
  [[nodiscard]] std::vector<Marks> kinds_of_marks() const;

  [[nodiscard]] Sample draw(const RandomStream& stream, const Progress& waiting = {},
                            const std::map<std::string, double>& given = {}) const;

 private:
  struct Drawing;

  struct Variable {
    Marks kind;  ///< With the categories, if it is known to hold text.
    std::function<Marks(Drawing&, const RandomStream&)> values;
    Reader reader;
    std::shared_ptr<const GaussianField> field;
    bool used = false;
    bool is_column = false;
    std::string place;
  };

  Variable make_variable(const std::string& name, Source source, const std::string& place);
  void require_inputs(const Formula& formula, bool as_number);

  SpacePtr space_;
  std::shared_ptr<const Process> process_;
  std::vector<std::string> names_;
  std::vector<Variable> variables_;
  std::vector<Variable> marks_;
};

}  // namespace marklab
