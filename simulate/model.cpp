#include "simulate/model.hpp"

#include "core/base/error.hpp"
#include "core/base/stage_timer.hpp"
#include "core/geometry/point_tree.hpp"

namespace marklab {
namespace {

template <class Function>
std::vector<double> at_points(const Sample& sample, const Function& function) {
  std::vector<double> values(sample.points.size());
  std::transform(sample.points.begin(), sample.points.end(), values.begin(), function);
  return values;
}

std::vector<double> evaluate(const Formula& formula, const Sample& sample, RandomStream stream) {
  std::vector<double> values(sample.points.size());
  std::vector<double> inputs(sample.variables.size());
  for (std::size_t point = 0; point < values.size(); ++point) {
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      if (!sample.variables[k].empty()) inputs[k] = sample.variables[k][point];
    }
    values[point] = formula(inputs, &stream);
  }
  return values;
}

}  // namespace

Model::Model(SpacePtr space, std::shared_ptr<const Process> process)
    : space_(std::move(space)), process_(std::move(process)) {
  const auto add = [&](const char* name, auto values) {
    names_.emplace_back(name);
    variables_.push_back({[values](const Sample& sample, const Locations& locations, const RandomStream&) {
      return values(sample, locations);
    }});
  };
  for (const std::string& name : axis_names(space_->kind().axes)) {
    add(name.c_str(), [axis = names_.size()](const Sample& sample, const Locations&) {
      return at_points(sample, [&](Point p) { return p[axis]; });
    });
  }
  add("nn_distance", [within = space_](const Sample& sample, const Locations&) {
    const PointTree tree(sample.points);
    return tree.to_input_order(within->neighbour_distances(tree));
  });
  if (process_->intensity) {
    add("intensity",
        [source = process_](const Sample& sample, const Locations&) { return at_points(sample, source->intensity); });
  }
  if (process_->has_field) add("field", [](const Sample&, const Locations& locations) { return locations.field; });
}

void Model::add_variable(const std::string& name, Source source) {
  if (std::count(names_.begin(), names_.end(), name) > 0) fail("the name {} is taken. Choose another", quote(name));
  Variable variable;
  if (const auto* formula = std::get_if<Formula>(&source)) {
    variable.categories = require_inputs(*formula);
    variable.values = [formula = *formula](const Sample& sample, const Locations&, const RandomStream& stream) {
      return evaluate(formula, sample, stream);
    };
  } else if (const auto* field = std::get_if<std::shared_ptr<const GaussianField>>(&source)) {
    variable.values = [field = *field](const Sample& sample, const Locations&, const RandomStream& stream) {
      const auto cells = field->draw(stream);
      return at_points(sample, [&](Point p) { return cells[field->grid().index_of(p)]; });
    };
  } else {
    variable.reader = std::move(std::get<Reader>(source));
  }
  names_.push_back(name);
  variables_.push_back(std::move(variable));
}

void Model::add_marks(const std::string& name, Formula formula) {
  Marks kind{name, {}, require_inputs(formula)};
  marks_.emplace_back(std::move(kind), std::move(formula));
}

std::vector<Marks> Model::kinds_of_marks() const {
  std::vector<Marks> kinds;
  kinds.reserve(marks_.size());
  for (const auto& marks : marks_) kinds.push_back(marks.first);
  return kinds;
}

std::vector<std::string> Model::require_inputs(const Formula& formula) {
  for (std::size_t k = 0; k < names_.size(); ++k) {
    if (formula.is_just(k)) return variables_[require(names_[k])].categories;
    if (formula.uses(k)) require_numbers(names_[k]);
  }
  return {};
}

std::size_t Model::require_numbers(const std::string& name) {
  const std::size_t index = require(name);
  if (const auto& categories = variables_[index].categories; !categories.empty()) {
    fail("the column {} holds text, such as {}, which is no number. Use it alone as the marks, or in within:NAME",
         quote(name), quote(categories[0]));
  }
  return index;
}

std::size_t Model::require(const std::string& name) {
  const std::size_t index = std::find(names_.begin(), names_.end(), name) - names_.begin();
  if (index == names_.size()) fail("the scenario has no column {}. {}", quote(name), suggest(name, names_));
  Variable& variable = variables_[index];
  if (!variable.values) {
    Marks column = variable.reader();
    variable.categories = std::move(column.categories);
    variable.values = [values = std::move(column.values)](const Sample&, const Locations&, const RandomStream&) {
      return values;
    };
  }
  variable.used = true;
  return index;
}

Sample Model::draw(const RandomStream& stream) const {
  const StageTimer timer(Stage::kSimulate);
  Locations locations = process_->draw(stream.child("points"));
  Sample sample{std::move(locations.points), std::vector<std::vector<double>>(variables_.size())};
  for (std::size_t k = 0; k < variables_.size(); ++k) {
    if (!variables_[k].used) continue;
    sample.variables[k] = variables_[k].values(sample, locations, stream.child("variable").child(names_[k]));
  }
  for (const auto& [kind, formula] : marks_) {
    Marks marks = kind;
    marks.values = evaluate(formula, sample, stream.child("marks").child(kind.name));
    if (!std::all_of(marks.values.begin(), marks.values.end(), [](double value) { return std::isfinite(value); })) {
      marks.problem = "the formula gives a mark that is not a finite number";
    }
    sample.marks.push_back(std::move(marks));
  }
  return sample;
}

}  // namespace marklab
