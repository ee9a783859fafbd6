#pragma once

// How the value of each type of option is read from text, and written as text again.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "core/parse.hpp"
#include "inference/plan/option_table.hpp"

namespace marklab {

/// `parse` throws InputError if the text is no value of this type, and `show` returns a text that stands for the value.
template <class Value>
struct Syntax {
  OptionSpec::Kind kind;
  std::function<Value(std::string_view)> parse;
  std::function<std::string(const Value&)> show;
  std::vector<std::string> choices;
  bool is_whole = false;
};

namespace syntax {

template <class Value>
Syntax<Value> choice() {
  return {OptionSpec::Kind::kText, value_named<Value>, name_of<Value>, names_of<Value>()};
}

/// Lets the word `rule` stand for no value, which leaves the value to `resolve` or to the points.
template <class Value>
Syntax<std::optional<Value>> or_rule(Syntax<Value> plain, const std::string& rule = "auto") {
  return {plain.kind,
          [=](std::string_view text) { return lower(text) == rule ? std::nullopt : std::optional(plain.parse(text)); },
          [=](const std::optional<Value>& value) { return value ? plain.show(*value) : rule; }, plain.choices};
}

Syntax<bool> flag();
Syntax<std::size_t> whole(std::size_t least, std::size_t most);
Syntax<double> positive();
Syntax<double> not_negative();

/// Takes a number above 0 and below 1, or with `may_be_one` up to 1.
Syntax<double> share(bool may_be_one);

/// Takes any text. An empty text is shown as `blank`.
Syntax<std::string> name(OptionSpec::Kind kind, const std::string& blank);
Syntax<std::string> one_of(const std::vector<std::string>& names);

Syntax<std::vector<Statistic>> statistics();
Syntax<std::vector<Function>> functions();
Syntax<std::vector<Weighting>> weightings();
Syntax<std::vector<double>> rising_numbers();
Syntax<IntensityChoice> intensity();
Syntax<BandwidthPlan> bandwidth();
Syntax<NullChoice> null_model();
Syntax<std::optional<GroupNull>> group_null();

}  // namespace syntax

}  // namespace marklab
