#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "core/pattern.hpp"
#include "simulate/processes.hpp"

namespace marklab {

/// One draw of a model: the points, and each variable's values at them.
struct Sample {
  std::vector<Point> points;
  std::vector<std::vector<double>> variables;  ///< Empty for those that nothing uses.
  std::vector<Marks> marks;
};

/// A marked point process: locations, variables at them, and marks that are formulas in those variables.
class Model {
 public:
  /// Starts with the coordinates and nn_distance as variables, and intensity and field where the process has them.
  Model(SpacePtr space, std::shared_ptr<const Process> process);

  [[nodiscard]] const SpacePtr& space() const { return space_; }
  [[nodiscard]] const Process& process() const { return *process_; }
  [[nodiscard]] const std::vector<std::string>& variables() const { return names_; }

  /// A variable's values come from a field, from a formula in the earlier variables, or with fixed locations
  /// from a function that reads them, which is called only if they are used.
  using Reader = std::function<Marks()>;
  using Source = std::variant<std::shared_ptr<const GaussianField>, Formula, Reader>;
  void add_variable(const std::string& name, Source source);

  /// The formula is in the variables so far. The name also names its random stream.
  void add_marks(const std::string& name, Formula formula);

  /// Makes sure that samples hold this variable, and returns its place.
  std::size_t require(const std::string& name);

  /// Likewise, and refuses one that holds text.
  std::size_t require_numbers(const std::string& name);

  /// The marks that samples have, with any categories, and without values.
  [[nodiscard]] std::vector<Marks> kinds_of_marks() const;

  [[nodiscard]] Sample draw(const RandomStream& stream) const;

 private:
  struct Variable {
    std::function<std::vector<double>(const Sample&, const Locations&, RandomStream)> values;
    Reader reader;
    bool used = false;
    std::vector<std::string> categories;  ///< If it holds text, its values are places among these.
  };

  /// Returns the formula's categories, if it is just a variable that holds text.
  std::vector<std::string> require_inputs(const Formula& formula);

  SpacePtr space_;
  std::shared_ptr<const Process> process_;
  std::vector<std::string> names_;
  std::vector<Variable> variables_;
  std::vector<std::pair<Marks, Formula>> marks_;
};

}  // namespace marklab
