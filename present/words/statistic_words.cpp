#include "present/words/statistic_words.hpp"

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/choices.hpp"

namespace marklab {
namespace {

constexpr Meaning kSize{"have larger marks", "have smaller marks"};
constexpr Meaning kProducts{"have larger products of marks", "have smaller products of marks"};
constexpr Meaning kDifference{"have marks that are less alike", "have marks that are more alike"};
constexpr Meaning kTogether{"have marks that vary together more", "have marks that vary together less"};
constexpr Meaning kBothCategories{"have these two categories more often", "have these two categories less often"};

bool has_negative_marks(const Marks& marks) {
  const auto values = marks.all_values();
  return *std::min_element(values.begin(), values.end()) < 0;
}

}  // namespace

const std::vector<StatisticWords>& statistic_words() {
  static const std::vector<StatisticWords> words{
      {.name = "correlation", .meaning = kSize, .is_product = true},
      {.name = "variogram", .meaning = kDifference},
      {.name = "r-mark", .meaning = kSize},
      {.name = "v-mark", .meaning = {"have marks that vary more", "have marks that vary less"}},
      {.name = "beisbart", .meaning = kSize},
      {.name = "covariance", .meaning = kSize, .is_product = true},
      {.name = "isham", .meaning = kSize, .is_product = true},
      {.name = "shimatani", .meaning = kTogether},
      {.name = "schlather", .meaning = kTogether},
      {.name = "differentiation", .meaning = kDifference},
      {.name = "equality", .meaning = {"share a category more often", "share a category less often"}},
      {.name = "connection:A:B", .meaning = kBothCategories},
      {.name = "k-cross:A:B", .meaning = kBothCategories},
      {.name = "k-difference:A:B",
       .meaning = {"favour the first category over the second more", "favour the first category over the second less"}},
      {.name = "formula:EXPR", .meaning = {"give the formula higher values", "give the formula lower values"}}};
  return words;
}

std::string curve_title(const std::string& statistic, bool is_of_residuals) {
  if (is_of_residuals) return "Residual " + statistic;
  return statistic.ends_with("-mark") ? statistic + " function" : "Mark " + statistic;
}

std::string meaning(const PatternResult& result, const MarkTest& test, bool above) {
  const StatisticWords& entry = entry_named(statistic_words(), test.statistic.type->name);
  const Marks& marks = result.data.pattern.marks[test.mark];
  Meaning words = entry.meaning;
  if (entry.is_product && result.plan.null.model->tests_residuals) {
    words = kTogether;
  } else if (entry.is_product && (marks.is_combined() || has_negative_marks(marks))) {
    words = kProducts;
  }
  return above ? words.above : words.below;
}

std::string caveat_about_shares(const Statistic& statistic) {
  if (statistic.type == nullptr || !statistic.type->follows_shares) return "";
  return fmt::format(
      "The curves of {} differ whenever the shares of its categories do, even if they are arranged in the same way. "
      "To compare the arrangement alone, use {}.",
      quote(statistic.name), spelt("statistic", "k-cross" + statistic.name.substr(statistic.name.find(':'))));
}

}  // namespace marklab
