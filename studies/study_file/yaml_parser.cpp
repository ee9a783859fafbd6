// Defines YamlNode::parse. Formulas are full of characters that mean something to YAML, such as !, &, # and %, and YAML
// would silently drop parts of such a value. So the parser looks at the source text beside yaml-cpp's events, and
// refuses such a value or warns of it. It also limits the depth and the size of the tree.

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <functional>
#include <set>
#include <sstream>
#include <utility>

#include "core/base/text.hpp"
#include "studies/study_file/yaml_node.hpp"

namespace marklab {
namespace {

// The tree is walked by recursion, so its depth is limited. A real study is far shallower.
constexpr std::size_t kDeepest = 20;

// Aliases of aliases can expand a small file exponentially, so the bytes of the expanded tree are limited.
constexpr std::size_t kLargestTree = 8'000'000;

// A list's key is copied into each of its items. This is also YAML's own limit for an ordinary key.
constexpr std::size_t kLongestKey = 1024;

// yaml-cpp reads ahead to the end of all open brackets before kDeepest can be checked, so they are counted first. The
// count includes brackets within quotes, which is why its limit is much higher.
constexpr int kMostOpenBrackets = 1000;

// These limits keep the messages about one file short enough to read.
constexpr std::size_t kMostSyntaxWarnings = 10;
constexpr std::size_t kLongestParserMessage = 200;

/// Refuses lines that yaml-cpp would drop, misread, or reject with an unhelpful message.
void check_lines(const std::string& file, const std::string& text, Misreadings misreadings) {
  int open = 0;
  const auto lines = split(text, '\n');
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const std::string_view content = trim(lines[k]);
    if (content.empty() || content[0] == '#') continue;
    if (lines[k][0] == '%' && !content.starts_with("%YAML")) {
      misreadings.refuse(fmt::format(
          "{}, line {}: YAML drops a line that starts with %. Indent it, or start a comment with #", file, k + 1));
    }
    for (const char letter : content) {
      open = std::max(0, open + static_cast<int>(letter == '[' || letter == '{') -
                             static_cast<int>(letter == ']' || letter == '}'));
      if (open > kMostOpenBrackets) fail("{}, line {}: the file nests more than {} deep", file, k + 1, kDeepest);
    }
    if (const std::size_t colon = content.find(':');
        colon < content.size() && content.substr(colon).starts_with(":\u00A0")) {
      fail("{}, line {}: a no-break space follows the colon. YAML needs a plain space", file, k + 1);
    }
    if (std::string_view(lines[k].data(), content.data()).find_first_not_of(' ') != std::string_view::npos) {
      fail("{}, line {}: it is indented with a tab or a no-break space. YAML needs plain spaces", file, k + 1);
    }
  }
}

bool is_standard_tag(const std::string& tag) {
  const auto names = {"str", "int", "float", "bool", "null", "seq", "map", "merge"};
  return std::any_of(names.begin(), names.end(),
                     [&](const char* name) { return tag == std::string("tag:yaml.org,2002:") + name; });
}

/// Returns whether the text after a # looks like the rest of the value. It does in "plot #2" and in "x # + 2 * y". It
/// does not in "x  # - in metres", because two words in a row are taken for prose.
bool continues_value(std::string_view comment) {
  const std::string_view rest = trim(comment);
  if (rest.empty()) return false;
  const auto is_word = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter > 127; };
  for (std::size_t k = 1; k + 1 < rest.size(); ++k) {
    if (rest[k] == ' ' && is_word(rest[k - 1]) && is_word(rest[k + 1])) return false;
  }
  const bool goes_on = std::string_view("+-*/^%&|<>").find(rest[0]) != std::string_view::npos &&
                       std::any_of(rest.begin(), rest.end(), is_word);
  return goes_on || (comment[0] >= '0' && comment[0] <= '9') || comment[0] == '(';
}

}  // namespace

/// Builds the tree from yaml-cpp's events, because yaml-cpp's own tree hides tags and anchors, and has no limit on
/// size. In those events the tag "?" marks a plain value, and "!" a value that is quoted or starts with a lone !.
class YamlNode::Builder : public YAML::EventHandler {
 public:
  Builder(const std::string& file, std::string_view text, Misreadings misreadings, std::vector<std::string>& warnings)
      : file_(std::make_shared<std::string>(file)), text_(text), misreadings_(misreadings), warnings_(warnings) {}

  YamlNode finish() {
    if (!root_) fail("{} is empty. A study needs at least a window and scenarios", *file_);
    for (const auto& [anchor, node] : anchored_) {
      if (node.kind_ != Kind::kText || aliased_.contains(anchor)) continue;
      warn(node, fmt::format("YAML took the word that starts with & for an anchor, which is a name for a value, and "
                             "left {}. If the & belongs to the value, put the value in quotes.",
                             quote(node.text_)));
    }
    return std::move(*root_);
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // At a stray comma yaml-cpp starts empty documents for ever.
    if (std::exchange(document_start_, mark.pos) == mark.pos)
      throw YAML::ParserException(mark, "a stray comma or bracket");
    ++documents_;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (!open_.empty()) add(begin(Kind::kNothing, mark, "?"), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const YamlNode place = begin(Kind::kNothing, mark, "?");
    if (!anchored_.contains(anchor))
      place.refuse("an alias (*name) cannot stand within the value that its anchor (&name) marks");
    YamlNode copy = anchored_.at(anchor);
    count_bytes(place, copy.size());
    if (open_.size() + depth_of(copy) > kDeepest) refuse_depth(place);
    aliased_.insert(anchor);
    copy.line_ = place.line_;
    copy.key_ = place.key_;
    add(std::move(copy), YAML::NullAnchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    YamlNode node = begin(Kind::kText, mark, tag);
    node.text_ = trim(value);
    count_bytes(node, value.size());
    const std::string_view source = after_anchor(mark);
    if (tag == "!" && source.starts_with('!')) {
      misreadings_.refuse(node.complaint("YAML takes a leading ! for a tag, and drops it. Put the value in quotes"));
    } else if (tag == "!" && (source.starts_with('"') || source.starts_with('\'')) &&
               source.find(source[0], 1) == std::string_view::npos) {
      misreadings_.refuse(node.complaint("the quotation mark is never closed"));
    } else if (tag == "?") {
      warn_of_comment(node, source);
      const std::string_view after = source.substr(std::min(source.size(), value.size()), 2);
      node.touches_next_ = after.size() == 2 && after[0] == ',' && after[1] >= '0' && after[1] <= '9';
    }
    add(std::move(node), anchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    open_.push_back({.node = begin(Kind::kList, mark, tag), .anchor = anchor});
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    open_.push_back({.node = begin(Kind::kMap, mark, tag), .anchor = anchor});
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  /// A list or a map whose end has not been reached yet.
  struct OpenCollection {
    YamlNode node;
    YAML::anchor_t anchor;
    std::optional<YamlNode> key;  ///< A map's key waits here until its value has been read.
    std::set<std::string> keys;
    std::vector<YamlNode> inherited;  ///< Entries from the merge key << yield to the map's own entries.
  };

  static std::size_t depth_of(const YamlNode& node) {
    std::size_t depth = 0;
    for (const YamlNode& child : node.children_) depth = std::max(depth, depth_of(child) + 1);
    return depth;
  }

  [[noreturn]] static void refuse_depth(const YamlNode& node) {
    node.refuse(fmt::format("the file nests more than {} deep", kDeepest));
  }

  void count_bytes(const YamlNode& node, std::size_t bytes) {
    if ((size_ += bytes) > kLargestTree) node.refuse("the file has too many values, with its aliases written out");
  }

  void warn(const YamlNode& node, const std::string& cause) {
    if (warnings_.size() < kMostSyntaxWarnings) warnings_.push_back(node.complaint(cause));
  }

  /// Returns the source text from the value at `mark` onwards, skipping any anchor, blanks and comments before it.
  [[nodiscard]] std::string_view after_anchor(const YAML::Mark& mark) const {
    std::string_view source = text_.substr(std::min<std::size_t>(mark.pos, text_.size()));
    if (source.starts_with('&')) source.remove_prefix(std::min(source.size(), source.find_first_of(" \t\n")));
    for (;; source.remove_prefix(std::min(source.size(), source.find('\n')))) {
      source.remove_prefix(std::min(source.size(), source.find_first_not_of(" \t\n")));
      if (!source.starts_with('#')) return source;
    }
  }

  /// Warns if a comment that looks like the rest of the value follows it. `source` starts at the value, which has no
  /// quotes. YAML has folded the value's line breaks, so its end is found by counting the characters that are not
  /// blank.
  void warn_of_comment(const YamlNode& node, std::string_view source) {
    const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; };
    auto letters = std::count_if(node.text_.begin(), node.text_.end(), std::not_fn(is_blank));
    for (; letters > 0 && !source.empty(); source.remove_prefix(1)) letters -= is_blank(source[0]) ? 0 : 1;
    source.remove_prefix(std::min(source.size(), source.find_first_not_of(" \t")));
    if (!source.starts_with('#')) return;
    const std::string_view comment = source.substr(0, source.find('\n'));
    if (!continues_value(comment.substr(1))) return;
    warn(node, fmt::format("{} is a comment, so the value is {}. If you meant that, put the value in quotes. If the "
                           "comment belongs to the value, put both in one pair of quotes.",
                           quote(comment), quote(node.text_)));
  }

  /// Returns a node with its line and key, but no contents yet.
  YamlNode begin(Kind kind, const YAML::Mark& mark, const std::string& tag) {
    YamlNode node;
    node.kind_ = kind;
    node.file_ = file_;
    node.line_ = mark.line + 1;
    if (open_.empty() && (root_ || documents_ > 1)) {
      node.refuse("a second document starts here. Remove the ---, or whatever stands outside the study's keys");
    }
    if (!open_.empty() && open_.back().key) {
      node.key_ = open_.back().key->text_;
      node.line_ = open_.back().key->line_;
    } else if (!open_.empty() && open_.back().node.is_list()) {
      node.key_ = open_.back().node.key_;
    }
    if (open_.size() > kDeepest) refuse_depth(node);
    count_bytes(node, node.size());
    if (tag.size() > 1 && !is_standard_tag(tag))
      misreadings_.refuse(node.complaint("put a value that starts with ! in quotes"));
    return node;
  }

  void close() {
    OpenCollection last = std::move(open_.back());
    open_.pop_back();
    for (YamlNode& entry : last.inherited) {
      if (last.keys.insert(entry.key_).second) last.node.children_.push_back(std::move(entry));
    }
    add(std::move(last.node), last.anchor);
  }

  /// Makes a finished node the root, the next item of the open list, or the next key or value of the open map.
  void add(YamlNode node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      count_bytes(node, node.size());
      anchored_[anchor] = node;
    }
    if (open_.empty()) {
      root_ = std::move(node);
    } else if (OpenCollection& parent = open_.back(); parent.node.is_list()) {
      parent.node.children_.push_back(std::move(node));
    } else if (parent.key) {
      add_entry(parent, std::move(node));
    } else {
      if (node.is_list() || node.is_map() || node.text_.size() > kLongestKey)
        node.refuse("a key should be a short name");
      if (node.kind_ == Kind::kNothing) node.text_ = "null";
      parent.key = std::move(node);
    }
  }

  static void add_entry(OpenCollection& map, YamlNode entry) {
    map.key.reset();
    if (!map.keys.insert(entry.key_).second) entry.refuse("this key is given twice. Remove one");
    if (entry.key_ != "<<") return map.node.children_.push_back(std::move(entry));
    for (const YamlNode& other : entry.items())
      map.inherited.insert(map.inherited.end(), other.entries().begin(), other.entries().end());
  }

  std::shared_ptr<const std::string> file_;
  std::string_view text_;
  Misreadings misreadings_;
  std::vector<std::string>& warnings_;
  std::vector<OpenCollection> open_;
  std::optional<YamlNode> root_;
  std::map<YAML::anchor_t, YamlNode> anchored_;
  std::set<YAML::anchor_t> aliased_;
  std::size_t size_ = 0;
  int documents_ = 0;
  int document_start_ = -1;
};

YamlNode YamlNode::parse(const std::string& file, const std::string& text, Misreadings misreadings,
                         std::vector<std::string>& warnings) {
  check_lines(file, text, misreadings);
  Builder builder(file, text, misreadings, warnings);
  try {
    std::istringstream stream(text);
    for (YAML::Parser parser(stream); parser.HandleNextDocument(builder);) continue;
  } catch (const YAML::Exception& error) {
    fail("{}, line {}: this is not valid YAML ({}). Check the indentation and brackets, and put formulas in quotes",
         file, error.mark.line + 1, printable(shorten(error.msg, kLongestParserMessage)));
  }
  YamlNode root = builder.finish();
  if (!root.is_map()) root.refuse("this is no study file. A study file has keys such as window: and scenarios:");
  return root;
}

}  // namespace marklab
