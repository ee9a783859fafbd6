// The command screen: ranks all the marks of a slide by how plainly they are patterned.

#include "core/base/text.hpp"
#include "inference/nulls/matched_runs.hpp"
#include "operations/datasets.hpp"
#include "present/data/slide_screen_data.hpp"
#include "present/pages/screen_report.hpp"
#include "present/words/slide_screen.hpp"

namespace marklab {
namespace {

const std::vector kScreenFormats{Format::kTable, Format::kCsv, Format::kJson};

struct ScreenOptions : PatternOptions {
  SlideChoices choices;
  ScreenPlan plan;
  /// These are the user's options about the points, already spelt. The next command repeats them.
  std::vector<std::string> repeated;
  bool has_window = false;
};

std::vector<Argument> screen_input_arguments() {
  auto arguments = input_arguments(false);
  std::erase_if(arguments, [](const Argument& argument) {
    return argument.name == "covariate" || argument.name == "network" || argument.name == "snap" ||
           argument.name == "join_crossings";
  });
  for (Argument& argument : arguments) {
    if (argument.name == "mark") argument.by_default = "all the marks in the file";
    if (argument.name == "z") argument.by_default = "the third coordinate in obsm, or a column that plainly is one";
    if (argument.name == "window")
      argument.help = "A screen needs no window. If you give one, and set outside to drop, only its points are used.";
    if (argument.name == "by")
      argument.help =
          "The column that names each slide or field of view. Each is shuffled by itself, and a gene gets one p-value "
          "from all of them.";
  }
  return arguments;
}

ScreenOptions parse_screen(const Request& request) {
  // With fewer, the mean of a mark's own shuffles is too rough a centre.
  constexpr std::size_t kLeastShuffles = 9;
  constexpr std::size_t kMostShuffles = 999'999;
  ScreenOptions options{parse_pattern_options(request, kScreenFormats)};
  const GivenData& given = request.given;
  if (!given.segments.empty())
    fail("a screen measures straight distances, so it is not for a network. Use test with {}", spelt("screen", "true"));
  if (given.table.intensity || given.table.zones)
    fail("a screen takes no intensity and no groups. To shuffle parts by themselves, name their column with {}",
         spelt("by"));
  options.plan = {.shuffles = request.whole("permutations", kLeastShuffles, kMostShuffles),
                  .alpha = options.analysis.alpha,
                  .seed = options.seed};
  Selection& selection = options.data.selection;
  options.choices = {std::move(selection.marks), request.list("control"), std::string(trim(request.text("size")))};
  selection.reads_marks = false;
  if (options.choices.size != kNoSize)
    selection.size = options.choices.size.empty() ? kTotalOfMarks : options.choices.size;
  options.has_window = !selection.region.window.empty() || !given.rings.empty();
  if (!options.has_window) selection.region.window = "bbox";
  selection.region.is_for_screen = !options.has_window;
  for (const Argument& argument : screen_input_arguments()) {
    const std::string& name = argument.name;
    if (request.has(name) && name != "data" && name != "mark" && name != "threads" && name != "seed")
      options.repeated.push_back(spelt_list(name, request.list(name)));
  }
  return options;
}

/// The patterns of a table, without their marks.
struct SlidePoints {
  std::vector<Dataset> subsets;
  std::vector<SubsetFailure> left_out;
  std::set<std::size_t> reserved_columns;
};

SlidePoints read_slide_points(const Table& table, const PatternOptions& options, const Host& host) {
  PatternSource source(table, options.data.selection);
  SlidePoints points{.reserved_columns = source.reserved_columns()};
  for_each_dataset(
      table, source, options, host, [&](Dataset data) { points.subsets.push_back(std::move(data)); },
      [&](const SubsetFailure& failure) { points.left_out.push_back(failure); });
  return points;
}

/// Returns an r_max that covers the marks' scales, unless a test would then have too many pairs to be quick.
double reach_for_envelopes(const ScreenResult& result, const std::vector<ScreenedMark>& rows) {
  constexpr double kMostPairs = 5e6;
  const GridSides& sides = result.findings.sides;
  double reach = sides.side(sides.count - 1);
  for (const ScreenedMark& row : rows) reach = std::max(reach, row.scale);
  // The finest grid has about one point to a square, so each point has about three others within that side.
  const double axes = static_cast<double>(result.data.subsets[0].pattern.space->kind().axes);
  const double pairs_within_finest = 1.5 * static_cast<double>(result.point_count());
  const double affordable =
      sides.side(sides.count - 1) * std::pow(std::max(1.0, kMostPairs / pairs_within_finest), 1 / axes);
  return std::min({reach, affordable, sides.extent / 4});
}

std::string command_for_envelopes(const ScreenOptions& options, const ScreenResult& result) {
  constexpr std::size_t kMostMarks = 5;
  const std::vector<ScreenedMark> rows = result.best(std::clamp<std::size_t>(result.counts().found, 1, kMostMarks));
  std::vector<std::string> names;
  names.reserve(rows.size());
  for (const ScreenedMark& row : rows) names.push_back(result.mark_of(row).name);
  std::vector<std::string> words = options.repeated;
  if (!options.has_window) words.push_back(spelt("window", "bbox"));
  words.push_back(spelt_list("mark", names));
  if (result.is_matched()) words.push_back(spelt("null_model", "matched:" + result.data.size));
  // The default kernel is so narrow that few pairs of a sparse gene would fall under it.
  const GridSides& sides = result.findings.sides;
  const double bandwidth = sides.side(sides.count - 1) / 3;
  words.insert(words.end(), {spelt("statistic", "shimatani"), spelt("weighting", "homogeneous"),
                             spelt("r_max", rounded(reach_for_envelopes(result, rows), 2)),
                             spelt("smoothing_bandwidth", rounded(bandwidth, 2))});
  return spelt_call("test", options.data.table.path, words);
}

Reply perform_screen(const ScreenOptions& given, const Host& host) {
  ScreenOptions options = given;
  // The report reads marks from the table after this function has returned.
  const auto table = std::make_shared<const Table>(read_points(options.data));
  SlidePoints points = read_slide_points(*table, options, host);
  Selection& selection = options.data.selection;
  const bool may_add_depth = selection.region.window == "bbox" && points.subsets[0].pattern.space->kind().axes == 2;
  if (const std::string depths = may_add_depth ? overlooked_depths(*table, points.subsets) : ""; !depths.empty()) {
    selection.z = depths;
    options.repeated.push_back(spelt("z", depths));
    points = read_slide_points(*table, options, host);
  }

  const auto result = std::make_shared<ScreenResult>(
      ScreenResult{.data = read_slide(*table, std::move(points.subsets), points.reserved_columns, options.choices),
                   .plan = options.plan,
                   .left_out = std::move(points.left_out)});
  result->findings = screen_slide(result->data.slide, options.plan, host.meter("Screening"));
  if (result->counts().tested == 0) {
    const ScreenedMark& first = result->findings.ranking[0];
    fail("{}: no mark can be screened. The first is {}: {}", table->name(), quote(result->mark_of(first).name),
         result->is_control(first) ? "it is a control" : first.failure);
  }
  result->next_command = command_for_envelopes(options, *result);
  host.warn_all(warnings_of(*result));

  Reply reply{.rows = [result] { return screen_rows(*result); }, .provenance = provenance_of(*result)};
  // A library has no text to end with the command, so it takes the command from here.
  reply.provenance.settings.emplace_back("next_command", result->next_command);
  switch (options.output.format) {
    case Format::kCsv: reply.text = to_csv(reply.rows()); break;
    case Format::kJson: reply.text = screen_json(*result); break;
    default: reply.text = screen_text(*result, options.output.full);
  }
  if (options.report.wanted())
    reply.finish = [table, result, report = options.report, host] { report.write(screen_report(*result), host); };
  return reply;
}

}  // namespace

Operation screen_operation() {
  Operation operation{.name = "screen",
                      .summary = "Rank all the genes of a slide by how plainly they are patterned",
                      .description =
                          "The screen scores each mark by how alike its values are in nearby cells, and says which "
                          "marks are found at a given false discovery rate. It allows for cells of different sizes, so "
                          "give it raw counts. It ends with a command that tests the best marks exactly.",
                      .run = parsed_by(parse_screen, perform_screen)};
  operation.examples = {
      {"Rank the genes of a slide, and write a report", "marklab screen configs/slide.csv --report genes.html"},
      {"Allow for the cells' measured volumes, and save a row for each gene",
       "marklab screen configs/slide.csv --size volume --format csv > genes.csv"}};
  operation.common_options = {"mark", "marks_from", "size", "by", "report"};
  operation.add(screen_input_arguments());
  operation.add(
      {{"size", "COLUMN",
        "The size of each cell. Values are shuffled only among cells of similar size. Give a column, a formula, none, "
        "or total for the sum of a cell's marks.",
        "total if the marks are counts, and otherwise none"},
       {.name = "control",
        .value = "PATTERN",
        .help = "A name, or a pattern such as IgG*, of control probes other than those that marklab recognises.",
        .use = Argument::Use::kRepeated},
       {"alpha", "NUMBER",
        "The false discovery rate, which is the expected share of false findings among the marks that are found.",
        "0.05"},
       {"permutations", "N", "The number of shuffles of each mark.", "39, or up to 999 if there are few marks"},
       format_argument(kScreenFormats),
       {.name = "full",
        .help = "Print every mark and control, and not only the best.",
        .section = Argument::Section::kOutput}});
  operation.add(report_arguments());
  return operation;
}

}  // namespace marklab
