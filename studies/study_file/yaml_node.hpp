#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "studies/study_file/misreadings.hpp"

namespace marklab {

/// A node of a study file that knows its place, so that every complaint can give the line.
class YamlNode {
 public:
  /// Syntax that may have changed a value against the writer's intent is refused, or else adds a warning.
  static YamlNode parse(const std::string& file, const std::string& text, Misreadings misreadings,
                        std::vector<std::string>& warnings);

  [[nodiscard]] bool is_list() const { return kind_ == Kind::kList; }
  [[nodiscard]] bool is_text() const { return kind_ == Kind::kText; }
  [[nodiscard]] bool is_map() const { return kind_ == Kind::kMap; }
  [[nodiscard]] const std::string& key() const { return key_; }

  [[nodiscard]] const std::string& text() const;

  /// Whether a comma and a digit follow it at once, as in [1,5].
  [[nodiscard]] bool touches_next() const { return touches_next_; }

  /// A list's items; a single value counts as a list of one.
  [[nodiscard]] std::vector<YamlNode> items() const;

  /// A map's entries; nothing at all counts as an empty map.
  [[nodiscard]] const std::vector<YamlNode>& entries() const;

  /// Refuses any key that is not among these.
  void allow(const std::vector<std::string>& keys) const;

  [[nodiscard]] const YamlNode* find(const std::string& key) const;
  [[nodiscard]] const YamlNode& at(const std::string& key) const;

  /// Roughly, in bytes, with all that it holds.
  [[nodiscard]] std::size_t size() const;

  /// "FILE, line N".
  [[nodiscard]] std::string place() const;
  [[nodiscard]] std::string complaint(const std::string& cause) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  /// Runs `work`, and puts this node's place and key in front of any input error.
  template <class Work>
  [[nodiscard]] auto check(const Work& work) const {
    return at_place(key_.empty() ? place() : place() + ": " + key_, work);
  }

  /// Reads this node's text with `read`.
  template <class Read>
  [[nodiscard]] auto as(const Read& read) const {
    const std::string& value = text();
    return check([&] { return read(value); });
  }

 private:
  enum class Kind { kNothing, kText, kList, kMap };
  class Builder;

  Kind kind_ = Kind::kNothing;
  std::shared_ptr<const std::string> file_;
  int line_ = 1;
  bool touches_next_ = false;
  std::string key_;
  std::string text_;
  std::vector<YamlNode> children_;
};

}  // namespace marklab
