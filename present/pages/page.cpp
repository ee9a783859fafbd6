#include "present/pages/page.hpp"

#include <fmt/format.h>

#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "core/base/version.hpp"
#include "present/words/references.hpp"

namespace marklab {
namespace {

/// Figures may fill a page up to this many bytes, which keeps it small enough to mail.
constexpr std::size_t kLargestPage = 4'500'000;

constexpr const char* kStyle = R"css(
body { font: 16px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #222; background: #fff;
       max-width: 60rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.25; }
h2 { font-size: 1.25rem; margin-top: 2rem; border-bottom: 1px solid #ccc; }
h2, h3 { break-after: avoid; }
.warnings { background: #fff6e0; border-left: 4px solid #e69f00; padding: .5rem 1rem .5rem 2rem; }
.scroll { overflow-x: auto; }
.scroll + .scroll { margin-top: 1rem; }
caption { text-align: left; font-weight: bold; white-space: nowrap; padding-bottom: .2rem; }
table { border-collapse: collapse; font-size: .9rem; overflow-wrap: normal; border-block: 2px solid #222; }
th, td { padding: .2rem .6rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #222; }
th.group { text-align: center; border: 0;
           background: linear-gradient(#222, #222) bottom / calc(100% - 1.2rem) 1px no-repeat; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
figure { margin: 1.5rem 0; }
.panels { display: grid; gap: .5rem 1rem; align-items: start;
          grid-template-columns: repeat(auto-fill, minmax(min(100%, 20rem), 1fr)); }
svg { width: 100%; height: auto; break-inside: avoid; }
.wide { grid-column: 1 / -1; overflow-x: auto; }
.wide svg { min-width: 36rem; }
figcaption, .note { font-size: .875rem; color: #444; break-before: avoid; }
pre { white-space: pre-wrap; background: #f3f4f5; padding: .75rem; font-size: .85rem; }
#tip { position: fixed; pointer-events: none; white-space: pre; background: #222; color: #fff;
       font-size: .8rem; padding: .25rem .5rem; border-radius: 3px; }
@media print {
  body { font-size: 10.5pt; max-width: none; }
  table { font-size: 8.5pt; }
  .panels { grid-template-columns: 1fr 1fr; }
  .scroll, .wide { overflow: visible; }
  tr { break-inside: avoid; }
  #tip { display: none; }
}
)css";

/// The script shows a plot's values under the pointer.
constexpr const char* kScript = R"js(
const tip = document.getElementById("tip");
const numbers = (text) => text.split(",").map(Number);
function describe(event) {
  const series = event.target.closest("svg")?.querySelector(".series");
  if (!series) return "";
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(series.getScreenCTM().inverse());
  const [left, right, top, bottom] = numbers(series.dataset.box);
  const across = (at.x - left) / (right - left), up = (bottom - at.y) / (bottom - top);
  if (across < 0 || across >= 1 || up < 0 || up >= 1) return "";
  const [columns, rows] = numbers(series.dataset.shape ?? "0,0");
  return [...series.children].flatMap((each) => {
    const values = each.dataset.values.split(",");
    const index = rows ? Math.floor(up * rows) * columns + Math.floor(across * columns)
                       : Math.round(across * (values.length - 2));
    return values[index] ? [`${each.dataset.name}: ${values[index]}`] : [];
  }).join("\n");
}
document.body.addEventListener("pointermove", (event) => {
  tip.textContent = describe(event);
  tip.hidden = !tip.textContent;
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(0, event.clientY - tip.offsetHeight - 8)}px`;
});
)js";

/// Turns a figure's title into a part of a file name.
std::string slug(const std::string& title) {
  // A title can hold a user's long names, and file systems limit the length of a file's name.
  constexpr std::size_t kMostTitleBytes = 70;
  std::string name;
  for (const char c : lower(title.substr(0, kMostTitleBytes))) {
    if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      name += c;
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  return name.ends_with('-') ? name.substr(0, name.size() - 1) : name;
}

}  // namespace

Page::Page(const std::string& title)
    : html_(fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta data-generator="marklab" name="generator" content="marklab">
<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
<title>{0}</title><style>{1}</style></head><body>
<h1>{0}</h1>
)",
                        escape_markup(title), kStyle)) {}

void Page::heading(const std::string& text, int level) {
  html_ += fmt::format("<h{0}>{1}</h{0}>\n", level, escape_markup(text));
}

void Page::paragraph(const std::string& text) { html_ += fmt::format("<p>{}</p>\n", escape_markup(text)); }

void Page::methods(const Paragraph& methods) {
  paragraph(methods.text());
  cite(methods.cited());
}

void Page::cite(const std::set<Work>& works) { cited_.insert(works.begin(), works.end()); }

void Page::list(const std::vector<std::string>& items, bool warnings) {
  if (items.empty()) return;
  html_ += warnings ? R"(<ul class="warnings" aria-label="Warnings">)" : "<ul>";
  for (const std::string& item : items) html_ += fmt::format("<li>{}</li>\n", escape_markup(item));
  html_ += "</ul>\n";
}

void Page::table(const TextTable& table) {
  const auto cell = [&](const char* tag, std::size_t column, const std::string& text) {
    html_ += fmt::format("<{0}{1}>{2}</{0}>", tag, table.columns[column].numeric ? R"( class="number")" : "",
                         escape_markup(text));
  };
  html_ += R"(<div class="scroll"><table>)";
  if (!table.caption.empty()) html_ += fmt::format("<caption>{}</caption>", escape_markup(table.caption));
  html_ += "<thead><tr>";
  const auto spans = column_spans(table);
  for (const auto& [group, first, end] : spans) {
    html_ += group.empty()
                 ? "<td></td>"
                 : fmt::format(R"(<th class="group" colspan="{}">{}</th>)", end - first, escape_markup(group));
  }
  if (!spans.empty()) html_ += "</tr><tr>";
  for (std::size_t k = 0; k < table.columns.size(); ++k) {
    const TextTable::Column& column = table.columns[k];
    cell("th", k, column.group.empty() ? column.name : column.title);
  }
  html_ += "</tr></thead><tbody>\n";
  for (const auto& row : table.rows) {
    html_ += "<tr>";
    for (std::size_t k = 0; k < row.size(); ++k) cell("td", k, row[k]);
    html_ += "</tr>\n";
  }
  html_ += "</tbody></table></div>\n";
  if (!table.notes.empty()) html_ += fmt::format("<p class=\"note\">{}</p>\n", escape_markup(join(table.notes, " ")));
}

void Page::listing(const std::string& text) {
  auto lines = split(trim(text), '\n');
  for (std::string& line : lines) line = escape_markup(line);
  html_ += fmt::format("<pre>{}</pre>\n", join(lines, "\n"));
}

void Page::figure(const std::vector<Plot>& panels, const std::string& caption) {
  if (panels.empty()) return;
  ++figure_count_;
  std::string markup = R"(<figure><div class="panels">)";
  for (std::size_t k = 0; k < panels.size(); ++k) {
    markup += fmt::format("<div{}>{}</div>", panels[k].is_wide() ? R"( class="wide")" : "", panels[k].svg(true));
    figures_.push_back(
        {fmt::format("{:02}-{:02}-{}.svg", figure_count_, k + 1, slug(panels[k].title())), panels[k].svg(false)});
  }
  markup += fmt::format("</div><figcaption><b>Figure {}.</b> {}</figcaption></figure>\n", figure_count_,
                        escape_markup(caption));
  if (html_.size() + markup.size() <= kLargestPage) {
    html_ += markup;
  } else {
    ++left_out_;
  }
}

void Page::close(const std::string& command) {
  if (left_out_ > 0) {
    list({fmt::format("To keep this file small, it leaves out {}. {} writes them all.", counted(left_out_, "figure"),
                      spelt("figures", "DIR"))},
         true);
  }
  std::vector<std::string> references(cited_.size());
  std::transform(cited_.begin(), cited_.end(), references.begin(), full_reference);
  if (!references.empty()) heading("References");
  list(references);
  heading("Command");
  listing(command);
  html_ += fmt::format("<p class=\"note\">Made by marklab {} ({}).</p>\n", release_version(), release_commit());
  html_ += fmt::format("<div id=\"tip\" hidden></div><script>{}</script></body></html>\n", kScript);
}

}  // namespace marklab
