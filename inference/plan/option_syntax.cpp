#include "inference/plan/option_syntax.hpp"

#include <algorithm>

#include "core/base/error.hpp"

namespace marklab {
namespace {

using OptionKind = OptionSpec::Kind;

/// A choice such as within:COLUMN, as its place among the names and the column that the user put after the colon.
struct ChoiceWithColumn {
  std::size_t index;
  std::string column;
};

ChoiceWithColumn parse_with_column(std::string_view text, const std::vector<std::string>& names) {
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::size_t prefix = names[index].find(':') + 1;
    if (prefix > 0 && text.size() > prefix && lower(text.substr(0, prefix)) == names[index].substr(0, prefix))
      return {index, std::string(trim(text.substr(prefix)))};
  }
  return {parse_choice(text, names)};
}

std::string show_with_column(const std::string& name, const std::string& column) {
  const std::size_t prefix = name.find(':') + 1;
  return prefix == 0 ? name : name.substr(0, prefix) + column;
}

template <class Value, class Show>
std::string show_list(const std::vector<Value>& values, const Show& show, const char* blank) {
  std::vector<std::string> texts(values.size());
  std::transform(values.begin(), values.end(), texts.begin(), show);
  return texts.empty() ? blank : join(texts, ",");
}

template <class Value>
std::vector<Value> parse_list(std::string_view text) {
  std::vector<Value> values;
  for (const std::string& part : split(text, ',')) {
    const auto value = value_named<Value>(trim(part));
    if (std::count(values.begin(), values.end(), value) > 0) fail("{} is listed twice", quote(part));
    values.push_back(value);
  }
  return values;
}

std::vector<std::string> parse_terms_of_model(const std::string& list) {
  // Each term is a column over all cells of the space, and no usual model comes near this many.
  constexpr std::size_t kMostTerms = 100;
  std::vector<std::string> terms = split_list(list);
  if (std::count(terms.begin(), terms.end(), "") > 0)
    fail("a model needs its terms with commas between them, as in model:elev,grad or model:x,y,x*y");
  if (terms.size() > kMostTerms) fail("a model may have at most {} terms", kMostTerms);
  return terms;
}

}  // namespace

Syntax<bool> syntax::flag() {
  return {OptionKind::kFlag, parse_flag, [](bool value) { return value ? "true" : "false"; }};
}

Syntax<std::size_t> syntax::whole(std::size_t least, std::size_t most) {
  return {.kind = OptionKind::kNumber,
          .parse = [=](std::string_view text) { return parse_whole(text, least, most); },
          .show = [](std::size_t value) { return std::to_string(value); },
          .is_whole = true};
}

Syntax<double> syntax::positive() { return {OptionKind::kNumber, parse_positive, exact_number}; }
Syntax<double> syntax::not_negative() { return {OptionKind::kNumber, parse_not_negative, exact_number}; }

Syntax<double> syntax::share(bool may_be_one) {
  const auto parse = [=](std::string_view text) {
    const double value = parse_number(text).value_or(0);
    if (value <= 0 || value > 1 || (value == 1 && !may_be_one)) fail("{} is not between 0 and 1", quote(text));
    return value;
  };
  return {OptionKind::kNumber, parse, exact_number};
}

Syntax<std::string> syntax::name(OptionKind kind, const std::string& blank) {
  return {kind, [](std::string_view text) { return std::string(text); },
          [=](const std::string& value) { return value.empty() ? blank : value; }};
}

Syntax<std::string> syntax::one_of(const std::vector<std::string>& names) {
  return {OptionKind::kText, [=](std::string_view text) { return names[parse_choice(text, names)]; }, std::identity(),
          names};
}

Syntax<std::vector<Statistic>> syntax::statistics() {
  return {OptionKind::kList,
          [](std::string_view text) { return text == "auto" ? std::vector<Statistic>() : parse_statistics(text); },
          [](const auto& values) { return show_list(values, std::mem_fn(&Statistic::name), "auto"); }};
}

// An empty list leaves the value to `resolve`. It is shown as the default for marks, as every release has shown it.
Syntax<std::vector<Function>> syntax::functions() {
  return {OptionKind::kList, parse_list<Function>,
          [](const auto& values) { return show_list(values, name_of<Function>, "mark-correlation"); },
          names_of<Function>()};
}

Syntax<std::vector<Weighting>> syntax::weightings() {
  return {OptionKind::kList, parse_list<Weighting>,
          [](const auto& values) { return show_list(values, name_of<Weighting>, "inhomogeneous,homogeneous"); }};
}

Syntax<std::vector<double>> syntax::rising_numbers() {
  const auto parse = [](std::string_view text) {
    std::vector<double> values;
    if (text == "none") return values;
    for (const std::string& part : split(text, ',')) {
      const double value = parse_number(trim(part)).value_or(kNaN);
      if (!(value > (values.empty() ? -kInfinity : values.back())))
        fail("{} is not a list of rising numbers", quote(text));
      values.push_back(value);
    }
    return values;
  };
  return {OptionKind::kList, parse, [](const auto& values) { return show_list(values, exact_number, "none"); }};
}

Syntax<IntensityChoice> syntax::intensity() {
  const auto names = names_of<IntensityMethod>();
  const auto parse = [=](std::string_view text) {
    const auto [index, column] = parse_with_column(text, names);
    const auto method = static_cast<IntensityMethod>(index);
    return method == IntensityMethod::kModel ? IntensityChoice{method, "", parse_terms_of_model(column)}
                                             : IntensityChoice{method, column};
  };
  const auto show = [](const IntensityChoice& value) {
    return show_with_column(name_of(value.method), value.column + join(value.terms, ","));
  };
  return {OptionKind::kText, parse, show, names};
}

Syntax<BandwidthPlan> syntax::bandwidth() {
  const auto parse = [](std::string_view text) {
    const BandwidthRule rule = parse_number(text) ? BandwidthRule::kGiven : value_named<BandwidthRule>(text);
    return BandwidthPlan{rule, rule == BandwidthRule::kGiven ? parse_positive(text) : 0};
  };
  const auto show = [](const BandwidthPlan& value) {
    return value.rule == BandwidthRule::kGiven ? exact_number(value.given) : name_of(value.rule);
  };
  return {OptionKind::kNumber, parse, show};
}

Syntax<NullChoice> syntax::null_model() {
  const auto names = names_in(null_models());
  const auto parse = [=](std::string_view text) {
    const auto [index, column] = parse_with_column(text, names);
    return NullChoice{&null_models()[index], column, /*is_named=*/true};
  };
  return {OptionKind::kText, parse,
          [](const NullChoice& value) { return show_with_column(value.model->name, value.column); }, names};
}

// The default is shown as signs, but is kept apart from it. Blocks are always shuffled, and only a user who has named
// signs is warned about that.
Syntax<std::optional<GroupNull>> syntax::group_null() {
  const Syntax<GroupNull> plain = choice<GroupNull>();
  return {plain.kind, plain.parse,
          [](std::optional<GroupNull> value) { return name_of(value.value_or(GroupNull::kSigns)); }, plain.choices};
}

}  // namespace marklab
