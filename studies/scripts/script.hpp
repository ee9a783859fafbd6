#pragma once

#include <map>
#include <mutex>
#include <set>

#include "core/base/error.hpp"
#include "simulate/processes.hpp"
#include "studies/scripts/interpreter.hpp"

namespace marklab {

/// A user's script, with an interpreter for each thread that is calling it. None is started until that is allowed.
class Script {
 public:
  explicit Script(File file) : file_(std::move(file)) {}

  void need(const std::string& function) { needed_.insert(function); }
  void allow() { allowed_ = true; }

  /// Starts a first interpreter. A script that cannot be loaded is an input error.
  void load(const Progress& waiting);

  /// The columns of the reply. Throws Untestable if this call fails.
  std::vector<Marks> call(const std::string& request, double timeout, const Progress& waiting);

  [[nodiscard]] const std::string& name() const { return file_.name; }

 private:
  std::unique_ptr<Interpreter> take(const Progress& waiting);
  void give_back(std::unique_ptr<Interpreter> interpreter);

  File file_;
  std::set<std::string> needed_;
  bool allowed_ = false;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Interpreter>> idle_;
};

/// All of a study's.
class Scripts {
 public:
  std::shared_ptr<Script> add(const File& file, const std::string& function);
  [[nodiscard]] std::vector<std::string> names() const;
  void allow();
  void load(const Progress& waiting);

 private:
  std::map<std::string, std::shared_ptr<Script>> scripts_;
};

/// A script as one cell of a study calls it.
struct ScriptUse {
  static constexpr double kUsualTimeout = 600;

  std::shared_ptr<Script> script;
  std::map<std::string, double> parameters;
  SpacePtr space;
  double timeout = kUsualTimeout;

  [[nodiscard]] Process process() const;

  /// The p-value. `columns` follow the coordinates.
  [[nodiscard]] double test(const std::vector<Point>& points, const std::vector<Marks>& columns, RandomStream stream,
                            const Progress& waiting) const;
};

struct ScriptsRefused : InputError {
  using InputError::InputError;
};

[[noreturn]] void refuse_scripts(const std::vector<std::string>& names);

}  // namespace marklab
