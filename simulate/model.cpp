#include "simulate/model.hpp"

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/space/neighbours.hpp"
#include "simulate/evaluation.hpp"
#include "simulate/point_field.hpp"

namespace marklab {

Covariate flat_covariate(const std::string& name, double value) {
  return {.name = name,
          .value = [value](Point) { return value; },
          .range = [value](const Part&) { return std::pair(value, value); }};
}

/// The state of one call of `draw`.
struct Model::DrawState {
  const Model& model;
  RandomStream stream;
  Sample sample;
  Locations locations;
  std::optional<Process> own_process;
  std::map<std::string, Covariate> fields;

  [[nodiscard]] const Process& process() const { return own_process ? *own_process : *model.process_; }

  /// Returns the named field, which is drawn on first use so that the process and the marks see the same values.
  const Covariate& field(const std::string& name) {
    if (!fields.contains(name)) {
      const std::size_t index = std::find(model.names_.begin(), model.names_.end(), name) - model.names_.begin();
      const Variable& variable = model.variables_.at(index);
      fields[name] = variable.raster ? *variable.raster : variable.field->surface(stream.child("variable").child(name));
      fields[name].name = name;
    }
    return fields[name];
  }

  [[nodiscard]] Marks at_points(const std::function<double(Point)>& function) const {
    Marks marks{.values = std::vector<double>(sample.points.size())};
    std::transform(sample.points.begin(), sample.points.end(), marks.values.begin(), function);
    return marks;
  }

  Marks values_of(const Variable& variable, const char* purpose) {
    try {
      Marks marks = variable.values(*this, stream.child(purpose).child(variable.kind.name));
      marks.name = variable.kind.name;
      return marks;
    } catch (const Untestable& error) {
      fail<Untestable>("{}: {}", variable.place, error.what());
    }
  }
};

Model::Model(SpacePtr space, std::shared_ptr<const Process> process)
    : space_(std::move(space)), process_(std::move(process)) {
  const auto add = [&](const std::string& name, auto values) {
    names_.push_back(name);
    const auto draw = [values](DrawState& state, const RandomStream&) -> Marks { return values(state); };
    variables_.push_back({.kind = Marks{.name = name}, .values = draw});
  };
  for (const std::string& name : axis_names(space_->kind().axes)) {
    add(name, [axis = names_.size()](DrawState& state) { return state.at_points([&](Point p) { return p[axis]; }); });
  }
  add("nn_distance", [](DrawState& state) {
    return Marks{.values = nearest_neighbour_distances(*state.model.space_, state.sample.points)};
  });
  for (const Covariate& covariate : space_->covariates())
    add(covariate.name, [covariate](DrawState& state) { return state.at_points(covariate.value); });
  if (process_->intensity)
    add("intensity",
        [](DrawState& state) { return state.at_points(state.sample.intensity = state.process().intensity); });
  if (process_->has_field) add("field", [](DrawState& state) { return Marks{.values = state.locations.field}; });
  for (const Marks& column : process_->columns) {
    add_variable(column.name, FromProcess());
    variables_.back().kind = column;
  }
}

Model::Variable Model::make_variable(const std::string& name, Source source, const std::string& place) {
  Variable variable{.kind = {name}, .is_column = true, .place = place};
  if (const auto* formula = std::get_if<Formula>(&source)) {
    for (std::size_t k = 0; k < names_.size(); ++k) {
      // A formula that is just a variable's name copies that variable, which may therefore hold text.
      if (!formula->is_just(k)) continue;
      variable.kind.categories = variables_[require(names_[k])].kind.categories;
      variable.values = [k](DrawState& state, const RandomStream&) { return state.sample.variables[k]; };
      return variable;
    }
    require_inputs(*formula, true);
    variable.values = [formula = *formula](DrawState& state, const RandomStream& stream) {
      return Marks{.values = evaluate(formula, state.sample, *state.model.space_, stream)};
    };
  } else if (const auto* chances = std::get_if<Chances>(&source)) {
    for (const auto& [category, chance] : *chances) {
      variable.kind.categories.push_back(category);
      require_inputs(chance, true);
    }
    variable.values = [chances = *chances](DrawState& state, const RandomStream& stream) {
      return draw_categories(chances, state.sample, *state.model.space_, stream);
    };
  } else if (const auto* components = std::get_if<Components>(&source)) {
    for (const Formula& component : *components) {
      require_inputs(component, true);
      variable.kind.components.push_back({name + std::to_string(variable.kind.components.size() + 1)});
    }
    variable.values = [formulas = *components, kind = variable.kind](DrawState& state, const RandomStream& stream) {
      Marks marks = kind;
      for (std::size_t k = 0; k < formulas.size(); ++k)
        marks.components[k].values = evaluate(formulas[k], state.sample, *state.model.space_, stream.child(k));
      marks.values = marks.components[0].values;
      return marks;
    };
  } else if (const auto* field = std::get_if<std::shared_ptr<const GaussianField>>(&source)) {
    variable.field = *field;
    variable.values = [name](DrawState& state, const RandomStream&) {
      return state.at_points(state.field(name).value);
    };
  } else if (const auto* covariance = std::get_if<Covariance>(&source)) {
    variable.values = [covariance = *covariance](DrawState& state, const RandomStream& stream) {
      return Marks{.values = draw_field_at(state.sample.points, covariance, stream)};
    };
  } else if (const auto* raster = std::get_if<Covariate>(&source)) {
    variable.raster = *raster;
    variable.values = [value = raster->value](DrawState& state, const RandomStream&) { return state.at_points(value); };
  } else if (auto* reader = std::get_if<Reader>(&source)) {
    variable.reader = std::move(*reader);
  } else {
    variable.values = [name](DrawState& state, const RandomStream&) {
      std::vector<std::string> names;
      for (const Marks& column : state.locations.columns) {
        if (names.emplace_back(column.name) == name) return column;
      }
      fail<Untestable>("the process gave no column {}. {}", quote(name), suggest(name, names));
    };
  }
  return variable;
}

void Model::add_variable(const std::string& name, Source source, const std::string& place) {
  if (std::count(names_.begin(), names_.end(), name) > 0) fail("the name {} is taken. Choose another", quote(name));
  variables_.push_back(make_variable(name, std::move(source), place));
  names_.push_back(name);
}

void Model::add_marks(const std::string& name, Source source, const std::string& place) {
  marks_.push_back(make_variable(name, std::move(source), place));
}

std::vector<Marks> Model::kinds_of_marks() const {
  std::vector<Marks> kinds;
  kinds.reserve(marks_.size());
  for (const Variable& marks : marks_) kinds.push_back(marks.kind);
  return kinds;
}

void Model::require_inputs(const Formula& formula, bool as_number) {
  for (std::size_t k = 0; k < names_.size(); ++k) {
    if (as_number && formula.computes_with(k)) require_numbers(names_[k]);
  }
  for (const Formula::Term* term : formula.terms()) {
    for (const Formula& argument : term->arguments) require_inputs(argument, false);
    for (std::size_t k = 0; term->function == "==" && k < names_.size(); ++k) {
      if (!term->arguments[0].is_just(k)) continue;
      const Variable& variable = variables_[require(names_[k])];
      const auto& known = variable.kind.categories;
      if (std::count(known.begin(), known.end(), term->category) > 0 || (known.empty() && process_->has_other_columns))
        continue;
      fail("{} has no category {}. {}", quote(names_[k]), quote(term->category), suggest(term->category, known));
    }
  }
}

std::size_t Model::require_numbers(const std::string& name) {
  const std::size_t index = require(name);
  if (const auto& categories = variables_[index].kind.categories; !categories.empty()) {
    fail(
        "the column {} holds text, such as {}, which is no number. Use it alone as the marks, in within:NAME, or "
        "compare it with a category in quotes",
        quote(name), quote(categories[0]));
  }
  return index;
}

std::size_t Model::require(const std::string& name) {
  const std::size_t index = std::find(names_.begin(), names_.end(), name) - names_.begin();
  if (index == names_.size() && process_->has_other_columns) add_variable(name, FromProcess(), "the analysis");
  if (index == names_.size()) fail("the scenario has no column {}. {}", quote(name), suggest(name, names_));
  Variable& variable = variables_[index];
  if (!variable.values) {
    const Marks column = variable.reader();
    variable.kind.categories = column.categories;
    variable.values = [column](DrawState&, const RandomStream&) { return Marks(column); };
  }
  variable.used = true;
  return index;
}

std::vector<std::string> Model::surface_names() const {
  std::vector<std::string> names;
  for (const Variable& variable : variables_) {
    if (variable.field || variable.raster) names.push_back(variable.kind.name);
  }
  return names;
}

std::vector<std::pair<std::string, const GaussianField*>> Model::fields_read_only_at_points() const {
  const auto& of_process = process_->covariates;
  std::vector<std::pair<std::string, const GaussianField*>> fields;
  for (const Variable& variable : variables_) {
    if (variable.field && variable.used && !variable.is_needed_everywhere &&
        std::count(of_process.begin(), of_process.end(), variable.kind.name) == 0)
      fields.emplace_back(variable.kind.name, variable.field.get());
  }
  return fields;
}

std::vector<std::size_t> Model::require_columns() {
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].is_column && variables_[k].values) places.push_back(require(names_[k]));
  }
  return places;
}

Sample Model::draw(const RandomStream& stream, const Progress& waiting,
                   const std::map<std::string, double>& given) const {
  const StageTimer timer(Stage::kSimulate);
  DrawState state{.model = *this, .stream = stream};
  for (const auto& [name, value] : given) state.fields[name] = flat_covariate(name, value);
  if (process_->given)
    state.own_process = process_->given({[&](const std::string& name) { return state.field(name); }, waiting});
  state.locations = state.process().draw(stream.child("points"));
  Sample& sample = state.sample;
  sample = {std::move(state.locations.points), std::vector<Marks>(variables_.size())};
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (variables_[k].used) sample.variables[k] = state.values_of(variables_[k], "variable");
    if (variables_[k].is_needed_everywhere) sample.surfaces.push_back(state.field(names_[k]));
  }
  for (const Variable& variable : marks_) {
    Marks& marks = sample.marks.emplace_back(state.values_of(variable, "marks"));
    if (marks.is_finite() &&
        std::all_of(marks.components.begin(), marks.components.end(), std::mem_fn(&Marks::is_finite)))
      continue;
    marks.problem =
        variable.place +
        (marks.is_categorical()
             ? ": a point got no category. Check that no chance is negative, and that the chances are not all 0"
             : ": the formula gives a mark that is not a finite number");
  }
  return std::move(sample);
}

}  // namespace marklab
