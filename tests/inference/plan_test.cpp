// What `resolve` makes of options, and that every entry of the tables has its words.

#include "present/words/choice_words.hpp"
#include "present/words/null_model_words.hpp"
#include "present/words/statistic_words.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

Plan plan_for(const Choices& choices, Purpose purpose = Purpose::kTest, bool has_categories = false) {
  const Window window(Box{0, 8, 0, 4});
  return resolve(options_with(choices), purpose,
                 {.space = window, .has_numbers = true, .has_categories = has_categories});
}

TEST_CASE("a K-function among the statistics gets a function of its own, and keeps its place", "[plan]") {
  const Plan plan = plan_for({{"statistic", "k-cross:1:2,equality"}, {"smoothing", "box"}});
  REQUIRE(plan.curves.size() == 2);
  CHECK(plan.curves[0].statistic.name == "k-cross:1:2");
  const FunctionPlan& k_function = plan.functions.at(plan.curves[0].function);
  CHECK(k_function.function == Function::kK);
  CHECK(k_function.smoothing == Smoothing::kCumulative);
  CHECK(k_function.normalisation.has_value());
  const FunctionPlan& other = plan.functions.at(plan.curves[1].function);
  CHECK(other.smoothing == Smoothing::kBox);
  CHECK(!other.normalisation.has_value());
}

TEST_CASE("numbers and categories each get their own default statistics", "[plan]") {
  const Plan plan = plan_for({}, Purpose::kTest, /*has_categories=*/true);
  CHECK(names_in(plan.statistics_for(MarkKind::kNumbers)) == std::vector<std::string>{"correlation", "variogram"});
  CHECK(names_in(plan.statistics_for(MarkKind::kCategories)) == std::vector<std::string>{"equality"});
}

TEST_CASE("a part that does not apply is left out of the plan, and its options are unused", "[plan]") {
  const Plan plan = plan_for({{"weighting", "homogeneous"}, {"leave_one_out", "true"}, {"intensity_bandwidth", "cvl"}});
  CHECK(!plan.intensity.has_value());
  // To name a default, as cvl is here, never gets a warning.
  REQUIRE(plan.unused_options.size() == 1);
  CHECK(plan.unused_options[0].name == "leave_one_out");
  CHECK(plan.unused_options[0].reason == WhyUnused::kHomogeneous);
}

TEST_CASE("an option that resolve never mentions is reported as unused too", "[plan]") {
  const Plan plan = plan_for({{"r_count", "9"}}, Purpose::kMapAtPoints);
  REQUIRE(plan.unused_options.size() == 1);
  CHECK(plan.unused_options[0].reason == WhyUnused::kNotNeeded);
}

TEST_CASE("a refusal names the option at fault", "[plan]") {
  std::vector<std::string> at_fault;
  try {
    plan_for({{"correction", "ang"}});
  } catch (const OptionError& error) {
    at_fault = error.options;
  }
  CHECK(at_fault == std::vector<std::string>{"correction"});
}

TEST_CASE("each option has a field of its own, and reads back its default", "[plan]") {
  const AnalysisOptions defaults;
  std::set<const void*> fields;
  for (const OptionSpec& option : option_table()) {
    INFO(option.name);
    CHECK(fields.insert(option.field(defaults)).second);
    if (!option.can_name_default) continue;
    AnalysisOptions named;
    option.set(named, option.get(defaults));
    CHECK(option.get(named) == option.get(defaults));
  }
}

TEST_CASE("every statistic, null model and envelope has its entry of wording", "[plan]") {
  CHECK(names_in(statistic_words()) == names_in(statistic_types()));
  CHECK(names_in(null_model_words()) == names_in(null_models()));
  CHECK(names_in(envelope_words()) == names_in(envelope_types()));
}

}  // namespace
}  // namespace marklab
