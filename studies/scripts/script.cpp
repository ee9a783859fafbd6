#include "studies/scripts/script.hpp"

#include <chrono>
#include <thread>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"

namespace marklab {
namespace {

// A script has this many seconds to load. That is separate from `script_timeout`, because loading large packages can
// take far longer than a call.
constexpr double kLoadingTimeout = 300;

// A script's error message is cut to this length, because it is stored and printed as the reason of a failure.
constexpr std::size_t kLongestScriptError = 300;

// After a signal has ended a script, marklab waits this long to see whether it gets the same signal itself.
constexpr std::chrono::milliseconds kWaitForOwnSignal{200};

using Fields = std::vector<std::string>;

std::vector<Fields> lines_of(std::string_view reply) {
  std::vector<Fields> lines;
  for (const std::string& line : split(reply, '\n')) {
    if (!line.empty()) lines.push_back(split(line, '\t'));
  }
  return lines;
}

/// Returns the message of an error reply, with the script's name and line in front. Any other reply gives "".
std::string error_in(const std::vector<Fields>& lines, const std::string& name) {
  if (lines.empty() || lines[0][0] != "error") return "";
  const std::string line = lines[0].size() > 2 && parse_number(lines[0][1]) ? ", line " + lines[0][1] : "";
  return fmt::format("{}{}: {}", name, line,
                     printable(shorten(replace_all(lines[0].back(), "./" + name, name), kLongestScriptError)));
}

/// Reads a reply's line `numbers NAME VALUE...` or `texts NAME VALUE...`. Throws Interpreter::Lost for any other line.
Marks column_in(const Fields& fields) {
  if (fields.size() < 2 || (fields[0] != "numbers" && fields[0] != "texts"))
    throw Interpreter::Lost{"its reply has a line that starts with " + quote(fields[0]) + ", which is not a column"};
  Marks column{fields[1]};
  std::map<std::string_view, double> codes;
  for (const std::string& field : std::span(fields).subspan(2)) {
    if (fields[0] == "numbers" || field.empty()) {
      column.values.push_back(parse_number(field).value_or(kNaN));
      continue;
    }
    const auto [entry, is_new] = codes.try_emplace(field, static_cast<double>(codes.size()));
    if (is_new) column.categories.push_back(field);
    column.values.push_back(entry->second);
  }
  return column;
}

std::string line_of(const Marks& column) {
  std::string line = (column.is_categorical() ? "texts\t" : "numbers\t") + printable(column.name);
  for (std::size_t k = 0; k < column.values.size(); ++k) {
    line.append("\t").append(column.is_categorical() ? printable(column.text(k)) : fmt::format("{}", column.values[k]));
  }
  return line + '\n';
}

/// Returns the lines that start a request: the function's name, the seed, the bounding box and the cell's parameters.
std::string request_for(const char* function, const ScriptUse& use, RandomStream stream) {
  const auto seed = stream() >> 33U;  // R's set.seed takes a signed 32-bit integer, so 31 bits are kept.
  std::string request = fmt::format("{}\nparameter\tseed\t{}\nparameter\twindow", function, seed);
  const Box& box = use.space->box();
  for (std::size_t axis = 0; axis < use.space->kind().axes; ++axis)
    request += fmt::format("\t{}\t{}", box.low()[axis], Point{box.x1, box.y1, box.z1}[axis]);
  for (const auto& [name, value] : use.parameters) request += fmt::format("\nparameter\t{}\t{}", name, value);
  return request + '\n';
}

/// Turns the reply of `draw` into points. Throws Untestable if the columns are not a pattern within the space.
Locations locations_in(std::vector<Marks> columns, const Space& space, const std::string& script) {
  std::vector<std::vector<double>> axes;
  for (const std::string& name : axis_names(space.kind().axes)) {
    const auto column =
        std::find_if(columns.begin(), columns.end(), [&](const Marks& each) { return each.name == name; });
    if (column == columns.end() || column->is_categorical())
      fail<Untestable>("{}: draw returned no numbers named {}", script, name);
    axes.push_back(column->values);
  }
  Locations locations{.columns = std::move(columns)};
  for (const Marks& column : locations.columns) {
    if (column.values.size() != axes[0].size())
      fail<Untestable>("{}: draw returned x and {} of different lengths", script, quote(column.name));
  }
  if (axes[0].size() > kMostPoints) fail<Untestable>("{}: the pattern has more than {} points", script, kMostPoints);
  for (std::size_t k = 0; k < axes[0].size(); ++k) {
    const auto place = space.admit({axes[0][k], axes[1][k], axes.size() > 2 ? axes[2][k] : 0});
    if (!place)
      fail<Untestable>("{}: draw returned a point that is missing or outside the {}", script, space.kind().name);
    locations.points.push_back(*place);
  }
  return locations;
}

}  // namespace

void refuse_scripts(const std::vector<std::string>& names) {
  fail<ScriptsRefused>(
      "this command would run the study's own code, {}, which can do anything on this computer that you can. If you "
      "trust that code, give {}",
      printable(join(names, " and ")), spelt("allow_scripts", "true"));
}

std::unique_ptr<Interpreter> Script::take(const Progress& waiting) {
  if (!allowed_) refuse_scripts({name()});
  if (const std::scoped_lock lock(mutex_); !idle_.empty()) {
    auto interpreter = std::move(idle_.back());
    idle_.pop_back();
    return interpreter;
  }
  auto interpreter = std::make_unique<Interpreter>(file_, folder_);
  try {
    const auto lines = lines_of(interpreter->exchange("", kLoadingTimeout, waiting));
    if (const std::string error = error_in(lines, name()); !error.empty()) fail("a script cannot be loaded: {}", error);
    if (lines.empty() || lines[0][0] != "ready") throw Interpreter::Lost{"its first reply is not ready"};
    for (const std::string& function : needed_) {
      if (lines[0].size() > 1 && std::count(lines[0].begin(), lines[0].end(), function) == 0)
        fail("{} defines no function {}. Add it", name(), function);
    }
  } catch (const Interpreter::Lost& loss) {
    if (loss.was_asked_to_end) throw Interrupted();
    fail("a script cannot be loaded: {}: {}", name(), loss.reason);
  }
  return interpreter;
}

void Script::give_back(std::unique_ptr<Interpreter> interpreter) {
  const std::scoped_lock lock(mutex_);
  idle_.push_back(std::move(interpreter));
}

void Script::load(const Progress& waiting) { give_back(take(waiting)); }

std::vector<Marks> Script::call(const std::string& request, double timeout, const Progress& waiting) {
  for (bool is_retry = false;; is_retry = true) {
    auto interpreter = take(waiting);
    try {
      const auto lines = lines_of(interpreter->exchange(request + '\n', timeout, waiting));
      const std::string error = error_in(lines, name());
      std::vector<Marks> columns;
      for (std::size_t k = 0; error.empty() && k < lines.size(); ++k) columns.push_back(column_in(lines[k]));
      give_back(std::move(interpreter));
      if (!error.empty()) throw Untestable(error);
      return columns;
    } catch (const Interpreter::Lost& loss) {
      if (is_retry || !loss.was_asked_to_end) fail<Untestable>("{}: {}", name(), loss.reason);
      // A signal from outside must not be stored as a failure of this replicate. If the whole job is being stopped,
      // `waiting` throws. Otherwise the call is tried once more.
      std::this_thread::sleep_for(kWaitForOwnSignal);
      if (waiting) waiting(0);
    }
  }
}

std::shared_ptr<Script> Scripts::add(const File& file, const std::string& function) {
  auto& script = scripts_[file.name];
  if (!script) script = std::make_shared<Script>(file, (study_folder_ / file.name).parent_path());
  script->need(function);
  return script;
}

std::vector<std::string> Scripts::names() const {
  std::vector<std::string> found;
  found.reserve(scripts_.size());
  for (const auto& entry : scripts_) found.push_back(entry.first);
  return found;
}

void Scripts::allow() {
  for (const auto& entry : scripts_) entry.second->allow();
}

void Scripts::load(const Progress& waiting) {
  for (const auto& entry : scripts_) entry.second->load(waiting);
}

Process ScriptUse::process() const {
  const auto given = [use = *this](const ReplicateContext& occasion) {
    return Process{[use, waiting = occasion.waiting](const RandomStream& stream) {
      return locations_in(use.script->call(request_for("draw", use, stream), use.timeout, waiting), *use.space,
                          use.script->name());
    }};
  };
  return {.expected_points = kNaN, .given = given, .has_other_columns = true};
}

double ScriptUse::test(const std::vector<Point>& points, const std::vector<Marks>& columns, RandomStream stream,
                       const Progress& waiting) const {
  std::string request = request_for("test", *this, stream);
  const auto names = axis_names(space->kind().axes);
  for (std::size_t axis = 0; axis < names.size(); ++axis) {
    Marks column{names[axis]};
    for (const Point point : points) column.values.push_back(point[axis]);
    request += line_of(column);
  }
  for (const Marks& column : columns) request += line_of(column);
  const auto reply = script->call(request, timeout, waiting);
  const double p =
      reply.size() == 1 && reply[0].values.size() == 1 && !reply[0].is_categorical() ? reply[0].values[0] : kNaN;
  if (!(p >= 0 && p <= 1))
    fail<Untestable>("{}: test returned {}, which is no p-value", script->name(),
                     std::isnan(p) ? "no finite number" : (p < 0 ? "a number below 0" : "a number above 1"));
  return p;
}

}  // namespace marklab
