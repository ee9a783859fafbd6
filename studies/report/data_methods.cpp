#include "studies/report/data_methods.hpp"

#include <cctype>
#include <set>
#include <utility>

#include "core/base/text.hpp"
#include "core/base/word_lists.hpp"
#include "core/choices.hpp"
#include "core/formula/parser.hpp"
#include "io/geometry/region.hpp"
#include "studies/name_lists.hpp"
#include "studies/report/shared_sentences.hpp"
#include "studies/study_file/process_types.hpp"

namespace marklab {
namespace {

/// Returns a value as it was written, on one line.
std::string as_written(const YamlNode& node) { return std::string(trim(printable(node.text()))); }

std::vector<std::string> written_items(const YamlNode& list) {
  std::vector<std::string> texts;
  for (const YamlNode& item : list.items()) texts.push_back(as_written(item));
  return texts;
}

/// Returns the entries of a map that the owner may lack.
std::span<const YamlNode> entries_under(const YamlNode& owner, const char* key) {
  const YamlNode* map = owner.find(key);
  return map != nullptr ? std::span(map->entries()) : std::span<const YamlNode>();
}

/// Words a whole number that may be written as a number, a parameter or a formula.
std::string name_count(const YamlNode& node) {
  std::string text = as_written(node);
  if (parse_number(text)) return text;
  return "the value of " + (is_plain_name(text) ? "the parameter " + quote(text) : text);
}

std::string describe_random_field(const YamlNode& field) {
  const std::string model = lower(as_written(field.at("model")));
  const std::string variance = as_written(field.at("variance"));
  const std::string scale = as_written(field.at("scale"));
  const char* start = "a Gaussian random field with mean 0";
  if (model == "matern") {
    return fmt::format("{}, variance {}, and the Matérn correlation with scale {} and smoothness {}", start, variance,
                       scale, as_written(field.at("smoothness")));
  }
  const std::string ratio = "d / " + (parse_number(scale) ? scale : "(" + scale + ")");
  return fmt::format("{}, variance {}, and the correlation exp(−{}) at the distance d", start, variance,
                     model == "gaussian" ? "(" + ratio + ")²" : ratio);
}

/// Returns a phrase such as "a Poisson process with the intensity 100", for a process that has a formula.
std::string name_process(const YamlNode& process, const SpaceKind& space) {
  const ProcessType& type = entry_named(process_types(), lower(as_written(process.at("type"))));
  const YamlNode* points = process.find("points");
  std::string words = points != nullptr && type.words_with_points != nullptr ? type.words_with_points : type.words;
  words = replace_all(words, "{measure}", space.measure);
  for (const std::string& key : type.keys) {
    const YamlNode* value = process.find(key);
    std::string text = "a constant";
    if (value != nullptr) text = value->is_map() ? describe_random_field(*value) : as_written(*value);
    if (key == "intensity") {
      if (value == nullptr) {
        text = "a constant intensity";
      } else if (points != nullptr) {
        text = fmt::format("an intensity proportional to {}", text);
      } else {
        text = fmt::format("the intensity {} (in points per unit {})", text, space.measure);
      }
    }
    words = replace_all(words, fmt::format("{{{}}}", key), text);
  }
  return points == nullptr ? words : words + ", and their number was fixed at " + name_count(*points);
}

struct Notation {
  const char* token;  ///< A function's token ends in its opening bracket.
  const char* meaning;
};

/// Returns what a reader cannot be expected to know of the names in a formula for a mark or a column.
const std::vector<Notation>& formula_notation() {
  static const std::vector<Notation> notation{
      {"uniform(", "uniform(a, b) is a uniform random number between a and b"},
      {"normal(", "normal(m, s) is a normal random number with mean m and standard deviation s"},
      {"lognormal(",
       "lognormal(m, s) is a random number whose logarithm is normal with mean m and standard deviation s"},
      {"exponential(", "exponential(b) is an exponential random number with rate b"},
      {"gamma(", "gamma(a, b) is a gamma random number with shape a and rate b"},
      {"beta(", "beta(a, b) is a beta random number with shapes a and b"},
      {"student(", "student(k) is a random number from Student's t with k degrees of freedom"},
      {"poisson(", "poisson(m) is a Poisson random number with mean m"},
      {"binomial(", "binomial(k, p) is a binomial random number from k trials with probability p"},
      {"negative_binomial(", "negative_binomial(m, k) is a negative binomial random number with mean m and size k"},
      {"mean(", "mean(e) is the mean of e over the pattern"},
      {"sd(", "sd(e) is the standard deviation of e over the pattern"},
      {"rank(", "rank(e) is the rank of a point's e within the pattern"},
      {"neighbours(", "neighbours(d) is the number of other points within the distance d"},
      {"neighbour_sum(", "neighbour_sum(e, d) is the sum of e over the other points within the distance d"},
      {"neighbour_mean(",
       "neighbour_mean(e, d) is the mean of e over the other points within the distance d, or 0 if there are none"},
      {"nn_distance", "nn_distance is the distance to the nearest other point"},
      {"end_distance", "end_distance is the distance to the nearest dead end of the network"}};
  return notation;
}

/// Returns the names in a formula. A name that is called as a function keeps its opening bracket.
std::set<std::string> formula_tokens(const std::string& formula) {
  std::set<std::string> tokens;
  std::string name;
  for (const char c : replace_all(formula, " (", "(") + " ") {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.') {
      name += c;
    } else if (!name.empty()) {
      tokens.insert(std::exchange(name, "") + (c == '(' ? "(" : ""));
    }
  }
  return tokens;
}

/// Words one entry of the study file's list of scenarios.
class ScenarioDescriber {
 public:
  /// `spaces` has the space of each of the scenario's cells. A search replaced the values of the parameter `searched`.
  ScenarioDescriber(const YamlNode& root, const YamlNode& scenario, std::vector<SpacePtr> spaces, std::string searched)
      : root_(root), scenario_(scenario), spaces_(std::move(spaces)), searched_(std::move(searched)) {
    add_space();
    add_parameters();
    add_experiment();
    add_surfaces();
    add_points(scenario_.at("process"), "The points");
    for (const YamlNode& column : entries_under(scenario_, "columns"))
      add_values(column, fmt::format("The variable {} was", quote(column.key())));
    if (const YamlNode* marks = scenario_.find("marks")) add_values(*marks, "A point's mark was");
    if (const YamlNode* marks = scenario_.find("null_marks"))
      add_values(*marks, "For the type I error, a point's mark was");
    add_process_variables();
  }

  [[nodiscard]] const std::vector<std::string>& sentences() const { return sentences_; }
  [[nodiscard]] const std::set<std::string>& tokens() const { return tokens_; }

 private:
  template <class... Values>
  void say(fmt::format_string<Values...> format, Values&&... values) {
    sentences_.push_back(fmt::format(format, std::forward<Values>(values)...));
  }

  /// Returns a formula, and notes its names for the paragraph on notation.
  std::string formula(const YamlNode& node) {
    tokens_.merge(formula_tokens(node.text()));
    return as_written(node);
  }

  /// Finds a key that describes the space. The scenario's own window or network hides the study's, with its keys.
  [[nodiscard]] const YamlNode* space_key(const char* key) const {
    if (const YamlNode* own = scenario_.at("process").find(key)) return own;
    if (const YamlNode* own = scenario_.find(key)) return own;
    return scenario_.find("window") != nullptr || scenario_.find("network") != nullptr ? nullptr : root_.find(key);
  }

  [[nodiscard]] std::string size_if_fixed() const {
    const Space& first = *spaces_[0];
    const bool is_fixed = std::all_of(spaces_.begin(), spaces_.end(),
                                      [&](const SpacePtr& space) { return space->size() == first.size(); });
    return is_fixed ? fmt::format(", with a total {} of {}", first.kind().measure, rounded(first.size())) : "";
  }

  void add_space() {
    if (!spaces_[0]->kind().has_straight_distances()) {
      say("The points lay on the network of lines in the file {}{}.", quote(as_written(*space_key("network"))),
          size_if_fixed());
    } else {
      say("The window was {}.", name_window(*space_key("window")));
    }
    if (const YamlNode* scale = space_key("window_scale"))
      say("The coordinates of the {} were multiplied by {}.", spaces_[0]->kind().name, as_written(*scale));
    if (const YamlNode* system = space_key("project"))
      say("The coordinates were projected, with the option project set to {}.", as_written(*system));
  }

  [[nodiscard]] std::string name_window(const YamlNode& window) const {
    const std::string text = join(written_items(window), ",");
    if (is_fitted_to_points(text)) {
      return fmt::format("the {} of {} points{}", text == "hull" ? "convex hull" : "bounding box",
                         scenario_.at("process").find("by") != nullptr ? "each subset's" : "the", size_if_fixed());
    }
    const bool is_disc = text.starts_with("disc:");
    const auto numbers = split_list(is_disc ? text.substr(text.find(':') + 1) : text);
    if (is_disc && numbers.size() == 3)
      return fmt::format("the disc of radius {} about ({}, {})", numbers[2], numbers[0], numbers[1]);
    if (numbers.size() != 2 * spaces_[0]->kind().axes)
      return fmt::format("the region given by {}{}", quote(text), size_if_fixed());
    std::vector<std::string> sides;
    for (std::size_t k = 0; k < numbers.size(); k += 2)
      sides.push_back(fmt::format("[{}, {}]", numbers[k], numbers[k + 1]));
    return fmt::format("the {} {}", sides.size() == 2 ? "rectangle" : "box", join(sides, " × "));
  }

  void add_parameters() {
    std::vector<std::string> names;
    std::vector<std::vector<std::string>> values;
    for (const YamlNode* owner : {&root_, &scenario_}) {
      for (const YamlNode& entry : entries_under(*owner, "parameters")) {
        const std::size_t place = place_in(names, entry.key());
        values.resize(names.size());
        values[place] = written_items(entry);
      }
    }
    std::size_t varied = 0;
    for (std::size_t k = 0; k < names.size(); ++k) {
      const bool is_searched = names[k] == searched_;
      if (is_searched || values[k].size() > 1) ++varied;
      if (is_searched) continue;
      say("The parameter {} {} {}.", quote(names[k]), values[k].size() > 1 ? "took the values" : "was",
          list_with("and", values[k]));
    }
    if (varied > 1) say("The parameters' values were fully crossed.");
  }

  void add_experiment() {
    const auto groups = entries_under(scenario_, "groups");
    if (groups.empty()) return;
    std::vector<std::string> names;
    for (const YamlNode& group : groups) {
      std::vector<std::string> values;
      for (const YamlNode& own : group.entries()) values.push_back(own.key() + " = " + as_written(own));
      names.push_back(quote(group.key()) + (values.empty() ? "" : " (" + join(values) + ")"));
    }
    say("Each replicate was an experiment with the groups {}.", list_with("and", names));
    const YamlNode* patterns = scenario_.find("patterns");
    say("The number of subjects in a group was {}, and the number of patterns for each subject was {}.",
        name_count(scenario_.at("subjects")), patterns != nullptr ? name_count(*patterns) : "1");
    for (const YamlNode& draw : entries_under(scenario_, "subject_draws"))
      say("The variable {} was drawn once for each subject, as {}.", quote(draw.key()), formula(draw));
  }

  void add_surfaces() {
    std::map<std::string, std::string> rasters;
    for (const YamlNode* owner : {&root_, &scenario_}) {
      for (const YamlNode& entry : entries_under(*owner, "covariates")) rasters[entry.key()] = entry.text();
    }
    for (const auto& [name, file] : rasters)
      say("The covariate {} was read from the raster {}.", quote(name), quote(file));
    for (const YamlNode& field : entries_under(scenario_, "fields"))
      say("The variable {} was {}, drawn independently for each pattern.", quote(field.key()),
          describe_random_field(field));
  }

  /// Says how a process places the points that `subject` names.
  void add_points(const YamlNode& process, const std::string& subject) {
    const std::string type = lower(as_written(process.at("type")));
    if (type == "fixed") {
      add_fixed_points(process);
    } else if (type == "script") {
      say("{} were drawn by the script {}.", subject, quote(process.at("file").text()));
    } else if (type == "union") {
      std::vector<std::string> names;
      for (const YamlNode& part : process.at("parts").entries()) names.push_back(part.key());
      say("{} were the union of {}, each drawn separately, and the variable 'part' names a point's part.", subject,
          name_in_prose("part", names));
      for (const YamlNode& part : process.at("parts").entries()) add_points(part, "The points of " + quote(part.key()));
    } else {
      say("{} came from {}.", subject, name_process(process, spaces_[0]->kind()));
      add_sampler(process, type);
      for (const YamlNode& entry : process.entries()) {
        if (entry.is_text()) tokens_.merge(formula_tokens(entry.text()));
      }
    }
  }

  /// Says what a reader must know of how a process was drawn, beyond its name and its parameters.
  void add_sampler(const YamlNode& process, const std::string& type) {
    const bool has_count = process.find("points") != nullptr;
    if (type == "strauss") {
      say("The Strauss process was drawn approximately, by {}, and had no points outside the window.",
          has_count ? "the Metropolis algorithm" : "a Markov chain of births and deaths");
    }
    const YamlNode* intensity = process.find("intensity");
    const bool is_thinned = type == "thomas" || type == "matern-cluster" || (type == "hardcore" && !has_count);
    if (is_thinned && intensity != nullptr && !parse_number(as_written(*intensity)))
      say("Wherever the intensity was below its peak, points were removed independently at random to match it.");
  }

  void add_fixed_points(const YamlNode& process) {
    say("The points were those in the file {}, and were the same in every replicate. The formulas could use that "
        "file's columns.",
        quote(process.at("file").text()));
    if (const YamlNode* where = process.find("where")) {
      std::vector<std::string> conditions;
      for (const YamlNode& item : where->is_map() ? where->entries() : where->items())
        conditions.push_back((where->is_map() ? item.key() + "=" : "") + as_written(item));
      say("Only the file's rows with {} were used.", list_with("and", conditions));
    }
    if (const YamlNode* outside = process.find("outside"); outside != nullptr && lower(outside->text()) == "drop")
      say("Any points outside the {} were left out.", spaces_[0]->kind().name);
    if (const YamlNode* by = process.find("by"))
      say("The file was split by {}, and each subset was a scenario of its own, with only that subset's points.",
          quote_in_prose(written_items(*by)));
  }

  /// Words a mark or a column, which is a formula, a list of formulas, or categories with their chances.
  void add_values(const YamlNode& node, const std::string& subject) {
    std::vector<std::string> parts;
    if (node.is_map()) {
      for (const YamlNode& entry : node.entries()) parts.push_back(formula(entry) + " for " + quote(entry.key()));
      say("{} a random category, with the relative probabilities {}.", subject, list_with("and", parts));
    } else if (node.is_list()) {
      for (const YamlNode& item : node.items()) parts.push_back(formula(item));
      say("{} the vector ({}).", subject, join(parts, "; "));
    } else {
      say("{} given by {}.", subject, formula(node));
    }
  }

  /// Explains the variables that the process provides. A user's own column may have the same name in other scenarios.
  void add_process_variables() {
    const std::string type = lower(as_written(scenario_.at("process").at("type")));
    if (type == "lgcp" && tokens_.contains("field"))
      say("The variable 'field' is the value of the Cox process's own random field at the point.");
    if (type != "fixed" && type != "script" && tokens_.contains("intensity"))
      say("The variable 'intensity' is the true intensity of the process at the point.");
  }

  const YamlNode& root_;
  const YamlNode& scenario_;
  std::vector<SpacePtr> spaces_;
  std::string searched_;
  std::vector<std::string> sentences_;
  std::set<std::string> tokens_;
};

std::string describe_notation(const std::set<std::string>& tokens, bool has_depth) {
  std::vector<std::string> meanings;
  bool has_random_numbers = false;
  for (const auto& [token, meaning] : formula_notation()) {
    if (!tokens.contains(token)) continue;
    meanings.emplace_back(meaning);
    has_random_numbers = has_random_numbers || meanings.back().find("random number") != std::string::npos;
  }
  if (tokens.contains("x") || tokens.contains("y") || (has_depth && tokens.contains("z")))
    meanings.insert(meanings.begin(), has_depth ? "x, y and z are the coordinates" : "x and y are the coordinates");
  if (meanings.empty()) return "";
  if (meanings.size() > 1) meanings.back().insert(0, "and ");
  return fmt::format("In the formulas, {}.{}", join(meanings, meanings.size() > 2 ? "; " : ", "),
                     has_random_numbers ? " All random numbers were drawn independently." : "");
}

}  // namespace

std::vector<std::string> describe_generation(const Study& study) {
  // The study has been read before, so its warnings have been given, and any misreading is repeated.
  std::vector<std::string> warnings;
  const YamlNode root = YamlNode::parse(study.source.name, study.source.text, Misreadings(true), warnings);
  const auto entries = root.at("scenarios").items();
  std::vector<std::vector<SpacePtr>> spaces(entries.size());
  bool has_depth = false;
  for (const CellSetup& cell : study.cells) {
    spaces[cell.scenario_entry].push_back(cell.model.space());
    for (const auto& group : cell.groups) spaces[cell.scenario_entry].push_back(group.second.space());
    has_depth = has_depth || cell.model.space()->kind().axes == 3;
  }
  const std::string searched = searched_parameter(study.design);
  std::vector<ScenarioSentences> scenarios;
  std::set<std::string> tokens;
  for (std::size_t k = 0; k < entries.size(); ++k) {
    const ScenarioDescriber describer(root, entries[k], spaces[k], searched);
    scenarios.push_back({quote(entries[k].at("name").text()), describer.sentences()});
    tokens.insert(describer.tokens().begin(), describer.tokens().end());
  }
  auto paragraphs = share_sentences(scenarios);
  if (const std::string notation = describe_notation(tokens, has_depth); !notation.empty())
    paragraphs.push_back(notation);
  return paragraphs;
}

}  // namespace marklab
