#pragma once

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pages/plot.hpp"
#include "present/words/references.hpp"

namespace marklab {

/// One HTML file that needs nothing else. Everything passed in is plain text.
class Page {
 public:
  struct Figure {
    std::string file_name;
    std::string svg;
  };

  explicit Page(const std::string& title);

  void heading(const std::string& text, int level = 2);
  void paragraph(const std::string& text);
  /// Adds a methods paragraph, and notes the works that it cites.
  void methods(const Paragraph& methods);
  void list(const std::vector<std::string>& items, bool warnings = false);
  void table(const TextTable& table);
  void listing(const std::string& text);

  /// Panels side by side under one caption. Once the page is too large to mail, they go only to `figures()`.
  void figure(const std::vector<Plot>& panels, const std::string& caption);

  /// Ends the report with the references that it has cited, and the command.
  void close(const std::string& command);

  [[nodiscard]] const std::string& html() const { return html_; }
  [[nodiscard]] const std::vector<Figure>& figures() const { return figures_; }

 private:
  std::string html_;
  std::set<Work> cited_;
  std::vector<Figure> figures_;
  std::size_t figure_count_ = 0;
  std::size_t left_out_ = 0;
};

}  // namespace marklab
