#include "io/matrix/matrix_market.hpp"

#include <zlib.h>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/formats/text_file.hpp"

namespace marklab {
namespace {

namespace fs = std::filesystem;

class MarketLines {
 public:
  explicit MarketLines(const std::string& path) : path_(path), file_(gzopen(path.c_str(), "rb"), gzclose) {
    if (!file_) fail("cannot open {}: {}. Check the path", quote(path), std::strerror(errno));
  }

  /// Splits the next line into `words`. Returns false at the end of the file.
  bool next() {
    words.clear();
    if (gzgets(file_.get(), text_.data(), static_cast<int>(text_.size())) == nullptr) return false;
    ++line_;
    for (const char* at = text_.data(); *(at += std::strspn(at, kBlanks)) != 0; at += words.back().size())
      words.emplace_back(at, std::strcspn(at, kBlanks));
    return true;
  }

  bool next_with_data() {
    while (next()) {
      if (!words.empty() && words[0][0] != '%') return true;
    }
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (status != Z_OK) fail("{} is compressed with gzip, and is cut short or damaged. Copy it again", path_);
    return false;
  }

  [[noreturn]] void refuse(const std::string& cause) const { fail("{}, line {}: {}", path_, line_, cause); }

  [[nodiscard]] std::size_t whole(std::size_t word, std::size_t least, std::size_t most) const {
    const double value = parse_number(words[word]).value_or(-1);
    if (value < static_cast<double>(least) || value > static_cast<double>(most) || value != std::floor(value))
      refuse(fmt::format("{} is not a whole number from {} to {}", quote(words[word]), least, most));
    return static_cast<std::size_t>(value);
  }

  [[nodiscard]] double number(std::size_t word) const {
    const auto value = parse_number(words[word]);
    if (!value && lower(words[word]) != "nan" && words[word] != "NA") refuse(quote(words[word]) + " is not a number");
    return value.value_or(kNaN);
  }

  std::vector<std::string_view> words;

 private:
  static constexpr std::size_t kLineBufferBytes = 1U << 16U;  // A longer line would be read as several.
  static constexpr const char* kBlanks = " \t\r\n";

  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  std::string text_ = std::string(kLineBufferBytes, 0);
  std::size_t line_ = 0;
};

bool has_banner(MarketLines& lines) {
  return lines.next() && !lines.words.empty() && lower(lines.words[0]).ends_with("%matrixmarket");
}

struct MarketHeader {
  std::size_t rows;
  std::size_t columns;
  std::size_t entries;
  std::size_t words;  ///< An entry has 1 word in an array, 2 in a pattern of ones, and otherwise 3.
};

MarketHeader read_market_header(MarketLines& lines) {
  if (!has_banner(lines) || lines.words.size() != 5)
    lines.refuse("it should read like %%MatrixMarket matrix coordinate real general");
  const bool is_array = lower(lines.words[2]) == "array";
  const std::string field = lower(lines.words[3]);
  if (field == "complex" || lower(lines.words[4]) != "general")
    lines.refuse("marks need a general matrix of real numbers, and this is " +
                 quote(field == "complex" ? field : lines.words[4]));
  if (!lines.next_with_data() || lines.words.size() != (is_array ? 2 : 3))
    lines.refuse("it should give the matrix's size");
  const std::size_t rows = lines.whole(0, 1, kMostPoints);
  const std::size_t columns = lines.whole(1, 1, kMostPoints);
  if (is_array) return {rows, columns, rows * columns, 1};
  return {rows, columns, lines.whole(2, 0, kMostPoints * kMostPoints), field == "pattern" ? 2U : 3U};
}

void write_market_entries(const std::string& path, const MarketHeader& header, EntryStream& stream) {
  MarketLines lines(path);
  read_market_header(lines);
  std::size_t count = 0;
  for (; lines.next_with_data(); ++count) {
    if (count == header.entries)
      lines.refuse(fmt::format("there are more than the {} entries that the file announces", count));
    if (lines.words.size() != header.words)
      lines.refuse(fmt::format("an entry should have {}", counted(header.words, "number")));
    if (header.words == 1) {
      stream.add(count % header.rows, count / header.rows, lines.number(0));
    } else {
      stream.add(lines.whole(0, 1, header.rows) - 1, lines.whole(1, 1, header.columns) - 1,
                 header.words == 2 ? 1 : lines.number(2));
    }
  }
  if (count < header.entries)
    fail("{} is cut short: it has {} of its {} entries. Copy it again", path, count, header.entries);
}

/// Returns the first of the paths that exists, as it is or with ".gz" added. Returns "" if none does.
std::string first_existing(const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    for (const std::string& each : {path, path + ".gz"}) {
      if (fs::is_regular_file(each)) return each;
    }
  }
  return "";
}

struct NameList {
  std::string path;
  std::vector<std::string> names;
  std::vector<std::string> ids;  ///< A list of features has these in its first column, and their types in its third.
  std::vector<std::string> feature_types;

  [[nodiscard]] MarkMatrix::Side side() const { return {names.size(), names, ids, feature_types}; }
};

/// Reads the names of one side from a file beside the matrix. The file is named after the matrix, as in NAME.rownames,
/// or by one of the `words`, as in barcodes.tsv, with or without the matrix's prefix. `field` is the column with the
/// names.
NameList names_beside(const std::string& matrix, const std::vector<std::string>& words, const std::string& side,
                      std::size_t field) {
  const fs::path path = matrix.ends_with(".gz") ? matrix.substr(0, matrix.size() - 3) : matrix;
  const std::string stem = path.stem();
  std::vector<std::string> paths{path.string() + "_" + side + "s", path.parent_path() / (stem + "." + side + "names")};
  for (const std::string& prefix :
       {stem.ends_with("matrix") ? stem.substr(0, stem.size() - 6) : stem + "_", stem + ".", std::string()}) {
    for (const std::string& word : words) {
      for (const char* extension : {".tsv", ".txt", ".csv"})
        paths.push_back(path.parent_path() / (prefix + word + extension));
    }
  }
  NameList list{first_existing(paths)};
  if (list.path.empty())
    fail("{} needs the names of its {} beside it, one to a line, in {}.tsv or {}.{}names", matrix,
         field == 0 ? "points" : "marks", words[0], stem, side);
  const std::string text = decode(read_file(list.path)).utf8;
  const char separator = list.path.ends_with(".csv") || list.path.ends_with(".csv.gz") ? ',' : '\t';
  for (const std::string& line : split(std::string_view(text).substr(0, text.find_last_not_of(" \t\n") + 1), '\n')) {
    const auto fields = split(line, separator);
    const auto cell = [&](std::size_t k) { return replace_all(trim(fields[k]), "\"", ""); };
    list.names.push_back(cell(std::min(field, fields.size() - 1)));
    if (field == 0) continue;
    list.ids.push_back(cell(0));
    list.feature_types.push_back(fields.size() > 2 ? cell(2) : "");
  }
  return list;
}

}  // namespace

std::optional<MarkMatrix> read_matrix_market(const std::string& given) {
  const std::string path = fs::is_directory(given) ? first_existing({fs::path(given) / "matrix.mtx"}) : given;
  if (path.empty() && !given.empty())
    fail("the folder {} holds no matrix.mtx. Give the path of the marks' file", given);
  if (!fs::is_regular_file(path)) return std::nullopt;
  if (MarketLines start(path); !has_banner(start)) return std::nullopt;
  MarketLines lines(path);
  const MarketHeader header = read_market_header(lines);
  // A list of features has an identifier in its first column, and the name in its second.
  NameList rows = names_beside(path, {"features", "genes"}, "row", 1);
  NameList columns = names_beside(path, {"barcodes", "cells"}, "col", 0);
  if (rows.names.size() != header.rows && rows.names.size() == header.columns) std::swap(rows, columns);
  if (rows.names.size() != header.rows || columns.names.size() != header.columns) {
    fail(
        "{} has {} and {}, but {} has {} and {} has {}. Each file of names should have one name on each line, and no "
        "header",
        path, counted(header.rows, "row"), counted(header.columns, "column"), rows.path,
        counted(rows.names.size(), "name"), columns.path, columns.names.size());
  }
  return MarkMatrix{.source = path, .sides = {rows.side(), columns.side()}, .write_entries = [=](EntryStream& stream) {
                      write_market_entries(path, header, stream);
                    }};
}

}  // namespace marklab
