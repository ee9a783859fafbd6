#pragma once

// A study may draw its patterns with a user's script, or test them with one. This file turns such calls into the
// messages of docs/scripts.md, and checks the replies. A script can do anything that the user can, so none is started
// before `allow` has been called.

#include <filesystem>
#include <map>
#include <mutex>
#include <set>

#include "core/base/error.hpp"
#include "simulate/processes.hpp"
#include "studies/scripts/interpreter.hpp"

namespace marklab {

/// A user's script, with a pool of interpreters. Several threads may call it at once, and each then gets its own.
class Script {
 public:
  /// The script runs in `folder`.
  Script(File file, std::string folder) : file_(std::move(file)), folder_(std::move(folder)) {}

  /// Records that the study calls `function`, which is "draw" or "test". Loading fails if the script lacks it.
  void need(const std::string& function) { needed_.insert(function); }
  void allow() { allowed_ = true; }

  /// Starts an interpreter, so that a faulty script is found before any work is done. Throws ScriptsRefused unless
  /// `allow` was called, InputError if the script cannot be loaded, and Interrupted if a signal ends it meanwhile.
  void load(const Progress& waiting);

  /// Sends a request, given without its closing blank line, and returns the columns of the reply. Throws Untestable if
  /// the script reports an error, crashes or takes more than `timeout` seconds. A call may have to start an
  /// interpreter, so it can also throw what `load` throws.
  std::vector<Marks> call(const std::string& request, double timeout, const Progress& waiting);

  [[nodiscard]] const std::string& name() const { return file_.name; }

 private:
  /// Takes an idle interpreter from the pool, or starts one if none is idle.
  std::unique_ptr<Interpreter> take(const Progress& waiting);
  void give_back(std::unique_ptr<Interpreter> interpreter);

  File file_;
  std::string folder_;
  std::set<std::string> needed_;
  bool allowed_ = false;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Interpreter>> idle_;
};

/// All the scripts of a study. Cells that name the same file share one Script.
class Scripts {
 public:
  /// The names of the scripts are paths from the study's folder.
  explicit Scripts(std::filesystem::path study_folder) : study_folder_(std::move(study_folder)) {}

  /// Returns the Script for this file, and records that it must define `function`.
  std::shared_ptr<Script> add(const File& file, const std::string& function);
  [[nodiscard]] std::vector<std::string> names() const;
  void allow();
  void load(const Progress& waiting);

 private:
  std::filesystem::path study_folder_;
  std::map<std::string, std::shared_ptr<Script>> scripts_;
};

/// A script as one cell of a study calls it.
struct ScriptUse {
  /// The default of `script_timeout`, in seconds. It is meant to catch a script that hangs, not one that is slow.
  static constexpr double kDefaultTimeout = 600;

  std::shared_ptr<Script> script;
  std::map<std::string, double> parameters;
  SpacePtr space;
  double timeout = kDefaultTimeout;

  /// Returns a point process that calls the script's `draw`. A draw throws Untestable if the call fails, or if the
  /// reply is not a pattern within the space.
  [[nodiscard]] Process process() const;

  /// Calls the script's `test` on a table of the points' coordinates followed by `columns`, and returns the p-value.
  /// Throws Untestable if the call fails, or if the reply is not one number from 0 to 1.
  [[nodiscard]] double test(const std::vector<Point>& points, const std::vector<Marks>& columns, RandomStream stream,
                            const Progress& waiting) const;
};

/// Thrown when a script would have to run, and the user has not allowed that.
struct ScriptsRefused : InputError {
  using InputError::InputError;
};

/// Throws ScriptsRefused, with a message that names the scripts and says how to allow them.
[[noreturn]] void refuse_scripts(const std::vector<std::string>& names);

}  // namespace marklab
