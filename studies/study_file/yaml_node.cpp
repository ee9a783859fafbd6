#include "studies/study_file/yaml_node.hpp"

#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <set>

#include "core/base/text.hpp"

namespace marklab {

/// Copies yaml-cpp's tree within limits, since aliases can make a small file endless.
class YamlNode::Builder {
 public:
  explicit Builder(const std::string& file) : file_(std::make_shared<std::string>(file)) {}

  YamlNode build(const YAML::Node& source, const std::string& key, int line, int depth) {
    YamlNode node;
    node.file_ = file_;
    node.key_ = key;
    node.line_ = line;
    if (depth > 20 || ++nodes_ > 200'000) node.refuse("the file nests more than 20 deep, or has over 200000 values");
    if (source.Tag().size() > 1 && source.Tag()[0] == '!') node.refuse("put a value that starts with ! in quotes");
    if (source.IsScalar()) {
      node.kind_ = Kind::kText;
      node.text_ = trim(source.Scalar());
      if ((characters_ += node.text_.size()) > 20'000'000) node.refuse("the file's aliases make it too large");
    } else if (source.IsSequence()) {
      node.kind_ = Kind::kList;
      for (const auto& item : source) node.children_.push_back(build(item, key, item.Mark().line + 1, depth + 1));
    } else if (source.IsMap()) {
      node.kind_ = Kind::kMap;
      add_entries(source, node, depth);
    }
    return node;
  }

 private:
  void add_entries(const YAML::Node& source, YamlNode& node, int depth) {
    std::set<std::string> keys;
    std::vector<YamlNode> inherited;
    for (const auto& entry : source) {
      const std::string key(entry.first.IsNull() ? "null" : trim(entry.first.Scalar()));
      YamlNode child = build(entry.second, key, entry.first.Mark().line + 1, depth + 1);
      if (!keys.insert(key).second) child.refuse("this key is given twice. Remove one");
      if (key == "<<") {
        for (const YamlNode& map : child.items())
          inherited.insert(inherited.end(), map.entries().begin(), map.entries().end());
      } else {
        node.children_.push_back(std::move(child));
      }
    }
    for (YamlNode& entry : inherited) {
      if (keys.insert(entry.key_).second) node.children_.push_back(std::move(entry));
    }
  }

  std::shared_ptr<const std::string> file_;
  int nodes_ = 0;
  std::size_t characters_ = 0;
};

YamlNode YamlNode::parse(const std::string& file, const std::string& text) {
  const auto lines = split(text, '\n');
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const std::string_view content = trim(lines[k]);
    if (content.empty() || content[0] == '#') continue;
    if (const std::size_t colon = content.find(':');
        colon < content.size() && content.substr(colon).starts_with(":\u00A0")) {
      fail("{}, line {}: a no-break space follows the colon. YAML needs a plain space", file, k + 1);
    }
    if (std::string_view(lines[k].data(), content.data()).find_first_not_of(' ') != std::string_view::npos) {
      fail("{}, line {}: it is indented with a tab or a no-break space. YAML needs plain spaces", file, k + 1);
    }
  }
  try {
    auto documents = YAML::LoadAll(text);
    while (!documents.empty() && documents.back().IsNull()) documents.pop_back();
    if (documents.empty()) fail("{} is empty. A study needs at least a window and scenarios", file);
    if (documents.size() > 1)
      fail("{}, line {}: a second document starts here. Remove the ---", file, documents[1].Mark().line + 1);
    return Builder(file).build(documents[0], "", 1, 0);
  } catch (const YAML::Exception& error) {
    fail("{}, line {}: this is not valid YAML ({}). Check the indentation and brackets, and put formulas in quotes",
         file, error.mark.line + 1, printable(error.msg));
  }
}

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

void YamlNode::refuse(const std::string& cause) const {
  fail("{}: {}{}", place(), key_.empty() ? "" : printable(key_) + ": ", cause);
}

}  // namespace marklab
