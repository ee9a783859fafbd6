#pragma once

// Builds a report as one HTML file that needs no other file and no network. All text that is passed in is plain, and is
// escaped here. The HTML is complete only after `close`.

#include <string>
#include <vector>

#include "present/data/text_table.hpp"
#include "present/pages/plot.hpp"
#include "present/words/references.hpp"

namespace marklab {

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
  /// Notes works that the page's text cites, for the list of references.
  void cite(const std::set<Work>& works);
  void list(const std::vector<std::string>& items, bool warnings = false);
  void table(const TextTable& table);
  void listing(const std::string& text);

  /// Puts the panels side by side under one caption. A figure that would make the page too large to mail is left out of
  /// the HTML, but is still among `figures()`.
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
