#include "studies/study_file/yaml_node.hpp"

#include <algorithm>

#include "core/base/text.hpp"

namespace marklab {

const std::string& YamlNode::text() const {
  if (kind_ == Kind::kList || kind_ == Kind::kMap) refuse("this should be a single value, not a list or a map");
  if (text_.empty()) refuse("the value is missing. Give one, or remove the key");
  return text_;
}

std::vector<YamlNode> YamlNode::items() const {
  if (kind_ == Kind::kNothing || (is_list() && children_.empty())) refuse("the list is empty. Give at least one item");
  return is_list() ? children_ : std::vector{*this};
}

const std::vector<YamlNode>& YamlNode::entries() const {
  if (kind_ == Kind::kList || kind_ == Kind::kText) refuse("this should be a map, with entries such as key: value");
  return children_;
}

void YamlNode::allow(const std::vector<std::string>& keys) const {
  for (const YamlNode& entry : entries()) {
    if (std::count(keys.begin(), keys.end(), entry.key_) > 0) continue;
    fail("{}: unknown key {}. {}", entry.place(), quote(entry.key_),
         entry.kind_ == Kind::kNothing && entry.key_.find(')') != std::string::npos
             ? "Within { }, put a formula that has a comma in quotes."
             : suggest(entry.key_, keys));
  }
}

const YamlNode* YamlNode::find(const std::string& key) const {
  for (const YamlNode& entry : entries()) {
    if (entry.key_ == key) return &entry;
  }
  return nullptr;
}

const YamlNode& YamlNode::at(const std::string& key) const {
  const YamlNode* entry = find(key);
  if (entry == nullptr) refuse(fmt::format("the key {} is missing. Add it", quote(key)));
  return *entry;
}

std::string YamlNode::place() const { return fmt::format("{}, line {}", *file_, line_); }

std::size_t YamlNode::size() const {
  // Every node counts for something, so that a tree of countless empty nodes reaches the limits too.
  constexpr std::size_t kBytesPerNode = 20;
  std::size_t bytes = kBytesPerNode + key_.size() + text_.size();
  for (const YamlNode& child : children_) bytes += child.size();
  return bytes;
}

std::string YamlNode::complaint(const std::string& cause) const {
  constexpr std::size_t kLongestKeyShown = 100;  // A longer key would bury the cause.
  return fmt::format("{}: {}{}", place(), key_.empty() ? "" : printable(shorten(key_, kLongestKeyShown)) + ": ", cause);
}

void YamlNode::refuse(const std::string& cause) const { throw InputError(complaint(cause)); }

}  // namespace marklab
