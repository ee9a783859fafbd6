#pragma once

// A study file as a tree of lists, maps and texts. Every node knows its file, line and key, so that an error can say
// where it is. Values stay text until a reader asks for them. Asking a node for something that it is not, such as the
// text of a list, throws an InputError that is fit to show to the user.

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/error.hpp"
#include "studies/study_file/misreadings.hpp"

namespace marklab {

class YamlNode {
 public:
  /// Parses a study file, and returns its top map. `file` is the name for messages. Throws InputError if the text is
  /// not valid YAML, is not a map, or is too large. Syntax that may have changed a value against the writer's intent is
  /// refused through `misreadings`, or adds to `warnings`.
  static YamlNode parse(const std::string& file, const std::string& text, Misreadings misreadings,
                        std::vector<std::string>& warnings);

  [[nodiscard]] bool is_list() const { return kind_ == Kind::kList; }
  [[nodiscard]] bool is_text() const { return kind_ == Kind::kText; }
  [[nodiscard]] bool is_map() const { return kind_ == Kind::kMap; }

  /// Returns the key under which the node stands. An item of a list has the list's key.
  [[nodiscard]] const std::string& key() const { return key_; }

  /// Throws if the node is a list or a map, or has no value.
  [[nodiscard]] const std::string& text() const;

  /// Returns whether a comma and a digit follow the value without a space, as they follow the 1 in [1,5].
  [[nodiscard]] bool touches_next() const { return touches_next_; }

  /// Returns a list's items. A text or a map counts as a list of one. Throws if there are no items.
  [[nodiscard]] std::vector<YamlNode> items() const;

  /// Returns a map's entries in the order of the file. A missing value counts as an empty map.
  [[nodiscard]] const std::vector<YamlNode>& entries() const;

  /// Throws if the map has a key that is not in `keys`.
  void allow(const std::vector<std::string>& keys) const;

  /// If the map lacks the key, `find` returns null, and `at` throws.
  [[nodiscard]] const YamlNode* find(const std::string& key) const;
  [[nodiscard]] const YamlNode& at(const std::string& key) const;

  /// Returns a rough size in bytes of the node and all its descendants, for the limits on a study's size.
  [[nodiscard]] std::size_t size() const;

  /// Returns "FILE, line N".
  [[nodiscard]] std::string place() const;

  /// `complaint` returns "FILE, line N: KEY: CAUSE", and `refuse` throws that text as an InputError.
  [[nodiscard]] std::string complaint(const std::string& cause) const;
  [[noreturn]] void refuse(const std::string& cause) const;

  /// Runs `work`, and puts this node's place and key in front of any input error.
  template <class Work>
  [[nodiscard]] auto check(const Work& work) const {
    return at_place(key_.empty() ? place() : place() + ": " + key_, work);
  }

  /// Returns `read(text())`, and puts this node's place and key in front of any input error.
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
