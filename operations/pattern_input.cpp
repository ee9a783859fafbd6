#include "operations/pattern_input.hpp"

#include "cli/console.hpp"
#include "core/base/error.hpp"
#include "core/base/text.hpp"
#include "io/read/window_file.hpp"
#include "io/wording/findings.hpp"
#include "io/write/result_json.hpp"
#include "io/write/result_tables.hpp"

namespace marklab {
namespace {

Selection selection_of(const Invocation& invocation) {
  Selection selection{invocation.text("--x"), invocation.text("--y"), invocation.list("--mark"),
                      invocation.list("--where"), invocation.choice("--outside", {"error", "drop"}) == "drop"};
  const double scale =
      invocation.has("--window-scale")
          ? at_place("--window-scale", [&] { return parse_positive(invocation.text("--window-scale")); })
          : 1;
  at_place("--window", [&] { select_window(selection, invocation.text("--window"), scale); });
  return selection;
}

}  // namespace

std::vector<Argument> input_arguments(bool needs_mark) {
  using Use = Argument::Use;
  return {{"data", "FILE", "A table of points: delimited text or .xlsx; - is standard input", Use::kRequired},
          {"--mark", "COLUMN", "A column of marks; may be repeated", needs_mark ? Use::kOneOrMore : Use::kRepeated},
          {"--x", "COLUMN", "The x coordinate, if its name is not plain"},
          {"--y", "COLUMN", "The y coordinate, likewise"},
          {"--window", "WINDOW", "X0,X1,Y0,Y1, a polygon file (GeoJSON, WKT or vertices), bbox or hull"},
          {"--window-scale", "F", "Multiply the window's coordinates"},
          {"--where", "COLUMN=VALUE", "Keep these rows; may be repeated", Use::kRepeated},
          {"--by", "COLUMN", "One analysis for each value"},
          {"--outside", "ACTION", "For points outside the window: error, drop [error]"},
          {"--decimal", "MARK", "point or comma, where numbers such as 1,250 leave doubt"},
          {"--encoding", "NAME", "The code page of text that is not Unicode [CP1252]"},
          {"--sheet", "NAME", "The workbook's sheet [the first with data]"},
          {"--seed", "S", "The random seed [1]"},
          threads_argument()};
}

std::uint64_t seed_of(const Invocation& invocation) {
  return invocation.whole("--seed", 0, ~std::uint64_t{0}).value_or(1);
}

void Printout::add(const std::string& group, const TextTable& rows) {
  std::vector<std::pair<std::string, std::string>> labels;
  if (several_) labels.emplace_back("group", group);
  append_rows(rows_, labels, rows);
}

void Printout::add_tests(const PatternResult& result) {
  warn(result.warnings, result.data.group);
  if (format_ == "csv") return add(result.data.group, test_rows(result));
  add(format_ == "json" ? tests_json(result) : to_text(result));
}

void Printout::add_failure(const std::string& group, const std::string& error) {
  warn({"not analysed: " + error}, group);
  if (format_ == "json") add(failure_json(group, error));
}

std::string Printout::text() const {
  if (format_ == "csv") return to_csv(rows_);
  return format_ == "json" && several_ ? "[\n" + join(parts_, ",\n") + "]\n" : join(parts_, "\n");
}

std::vector<std::string> for_each_dataset(const Invocation& invocation, const Settings& settings, Printout& printout,
                                          const std::function<void(Dataset)>& use) {
  const Selection selection = selection_of(invocation);
  TableOptions options{0, invocation.text("--encoding"), invocation.text("--sheet")};
  if (invocation.has("--decimal"))
    options.decimal = invocation.choice("--decimal", {"point", "comma"}) == "point" ? '.' : ',';
  const Table table(read_file(invocation.text("data")), options);
  const auto rows = select_rows(table, selection.where);
  if (!invocation.has("--by")) {
    Dataset data = load_dataset(table, rows, selection, settings);
    at_place(table.name(), [&] { use(std::move(data)); });
    return {};
  }

  // Every group is read before any is analysed, so that a fault in the last does not waste the work on the first.
  const std::size_t column = table.column(invocation.text("--by"));
  std::vector<std::string> failures;
  const auto attempt = [&](const std::string& group, const std::function<void()>& work) {
    try {
      work();
    } catch (const Untestable& error) {
      printout.add_failure(group, error.what());
      failures.push_back(fmt::format("{} was not analysed: {}", group, error.what()));
    } catch (const InputError& error) {
      fail("{}: {}", printable(group), error.what());
    }
  };
  const auto groups = group_rows(table, column, rows);
  std::vector<Dataset> datasets;
  for (const auto& group : groups) {
    const std::string label = fmt::format("{} = {}", table.columns()[column], group.first);
    attempt(label,
            [&] { datasets.emplace_back(load_dataset(table, group.second, selection, settings)).group = label; });
  }
  for (const Dataset& data : datasets) attempt(data.group, [&] { use(data); });
  if (failures.size() == groups.size())
    fail("{}: no value of {} gives a pattern that can be analysed", table.name(), quote(table.columns()[column]));
  return failures;
}

}  // namespace marklab
