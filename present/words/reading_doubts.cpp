#include "present/words/reading_doubts.hpp"

#include <cmath>

#include "core/base/error.hpp"
#include "core/base/spelling.hpp"
#include "core/base/text.hpp"
#include "io/formats/rows.hpp"
#include "io/geometry/coordinates.hpp"
#include "io/tables/table.hpp"

namespace marklab {
namespace {

std::string warning_for(const reading_doubt::AssumedEncoding& doubt) {
  return doubt.file +
         " is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8 or give its encoding.";
}

std::string warning_for(const reading_doubt::SheetOfText& doubt) {
  return describe_unused("sheet", quote(doubt.file) + " is text, and has no sheets");
}

std::string warning_for(const reading_doubt::HiddenRows& doubt) {
  return fmt::format(
      "The sheet has {} ({}). Hidden and filtered rows are read like the others. To leave rows out, use {}.",
      counted(doubt.lines.size(), "hidden row"), list_rows(doubt.lines), spelt("where"));
}

std::string warning_for(const reading_doubt::GuessedSheet& doubt) {
  return fmt::format("The workbook has {} sheets, and {} was read. To read another, use {}.", doubt.sheets,
                     quote(doubt.chosen), spelt("sheet"));
}

std::string warning_for(const reading_doubt::GuessedTable& doubt) {
  return fmt::format(
      "There are {} tables, and the one on rows {} to {} was read. Give {} to confirm that, or another number to read "
      "another table.",
      doubt.tables, doubt.first_line, doubt.last_line, spelt("table", std::to_string(doubt.chosen)));
}

std::string warning_for(const reading_doubt::AssumedUnitsRow& doubt) {
  return fmt::format("{}, row {} holds no numbers, and was taken for units.", doubt.file, doubt.line);
}

std::string warning_for(const reading_doubt::CommentedRows& doubt) {
  return fmt::format(
      "{}: left out {} of data, commented out ({}). If a row starts with a tag such as #12, put the tag in quotes to "
      "keep the row.",
      doubt.file, counted(doubt.lines.size(), "row"), list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::TaggedRows& doubt) {
  return fmt::format("{}: the # that starts {} was read as part of a tag, and not as a comment.", doubt.file,
                     list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::JoinedByRowCount& doubt) {
  return fmt::format(
      "{} only counts its rows from {}, so those numbers were matched with column {} of {}. If the points "
      "have names, give their column with {}.",
      doubt.matrix, doubt.first_count, doubt.column, doubt.file, spelt("marks_id"));
}

std::string warning_for(const reading_doubt::JoinedInOrder& doubt) {
  return fmt::format(
      "The points' names are not in {}, so its marks were joined in the order of the points. Check that order.",
      doubt.matrix);
}

std::string warning_for(const reading_doubt::RowsWithoutMarks& doubt) {
  return fmt::format("Dropped {} that {} has no marks for ({}).", counted(doubt.lines.size(), "row"), doubt.matrix,
                     list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::RenamedMarks& doubt) {
  return fmt::format(
      "{} has {} with the same name as another column. A number was added to each such name, so {} is called {}.",
      doubt.matrix, counted(doubt.count, "mark"), quote(doubt.old_name), quote(doubt.new_name));
}

std::string warning_for(const reading_doubt::BlanksBelowChosenRows& doubt) {
  return fmt::format(
      "{} is blank in {} below those that were chosen. If those are merged cells, fill them in, or save "
      "the workbook as .xlsx.",
      quote(doubt.column), counted(doubt.count, "row"));
}

std::string warning_for(const reading_doubt::RowsInNoSubset& doubt) {
  return fmt::format("Dropped {} without a value of {}, which belong to no subset ({}).",
                     counted(doubt.lines.size(), "row"), quote(doubt.column), list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::RowsWithMissingValues& doubt) {
  return fmt::format("Dropped {} with a missing value ({}).", counted(doubt.lines.size(), "row"),
                     list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::RowsOutside& doubt) {
  return fmt::format("Dropped {} outside the {} ({}).", counted(doubt.lines.size(), "row"), doubt.space_kind,
                     list_rows(doubt.lines));
}

std::string warning_for(const reading_doubt::SummaryLabel& doubt) {
  return fmt::format("{}: the row is labelled {}, and was read as a point.",
                     cell_place(doubt.file, doubt.line, doubt.column), quote(doubt.label));
}

std::string warning_for(const reading_doubt::LastRowsApart& doubt) {
  return fmt::format(
      "{}: the rows from {} on stand apart from the rest of the table, and were read as points. Remove them if they "
      "are summaries.",
      doubt.file, doubt.first_line);
}

std::string warning_for(const reading_doubt::UnnumberedLastRow& doubt) {
  return fmt::format(
      "{}: the last row has {} where the others have a number, and was read as a point. Remove it if it "
      "is a summary.",
      doubt.file, quote(doubt.label));
}

std::string warning_for(const reading_doubt::StackedPatterns& doubt) {
  return fmt::format(
      "Several images, plots or censuses seem to be stacked, one for each value of {}, and were taken as "
      "one pattern. Separate them with {}, or pick one with {}.",
      quote(doubt.column), spelt("by", doubt.column), spelt("where", doubt.column + "=" + doubt.first_value));
}

std::string warning_for(const reading_doubt::CategoriesDifferInCase& doubt) {
  return fmt::format("The mark {} holds {} and {}, which were read as different categories.", quote(doubt.mark),
                     quote(doubt.first), quote(doubt.second));
}

std::string warning_for(const reading_doubt::SpotsOffTissue& doubt) {
  return fmt::format(
      "The pattern includes {} off the tissue, whose low counts can give any gene a pattern. Leave them out with {}.",
      counted(doubt.count, "spot"), spelt("where", doubt.condition));
}

std::string warning_for(const reading_doubt::CountsFollowSize& doubt) {
  return fmt::format(
      "The counts of {} rise with {}. If large cells lie together, that alone gives these marks a pattern. To shuffle "
      "only among cells of similar size, use {}.",
      doubt.marks == 1 ? "the mark" : fmt::format("{} of the {} marks", doubt.followers, doubt.marks),
      doubt.is_total ? "the total of the others" : quote(doubt.size), spelt("null_model", "matched:" + doubt.size));
}

std::string warning_for(const reading_doubt::MarkCostsRows& doubt) {
  return fmt::format(
      "The mark {} is missing in {}, which are dropped for all marks. To keep them, choose the other marks with {}.",
      quote(doubt.mark), counted(doubt.count, "row"), spelt("mark"));
}

std::string warning_for(const reading_doubt::NormalisedCounts& doubt) {
  return fmt::format(
      "The marks look like normalised counts, and were not matched for size. Normalised counts still depend on the "
      "cells' sizes, so the screen can find marks that have no pattern of their own. Screen the raw counts, which {} "
      "picks in an AnnData, or use {}.",
      spelt("matrix"), spelt("size", doubt.size));
}

std::string warning_for(const reading_doubt::MissingValueCode& doubt) {
  // Single precision holds 999.9 only roughly, and a condition allows for that.
  const std::string code = std::abs(doubt.code) < 1e6 ? fmt::format("{:.7g}", doubt.code) : exact_number(doubt.code);
  return fmt::format("The {} {} holds {}, which was read as a value. If it means missing, write NA there, or give {}.",
                     doubt.is_coordinate ? "coordinate" : "mark", quote(doubt.column), code,
                     spelt("where", fmt::format("{}!={}", doubt.column, code)));
}

std::string warning_for(const reading_doubt::NumberedClasses& doubt) {
  return fmt::format(
      "The mark {} seems to number {} classes, and was read as an amount. To test them as categories, use {}.",
      quote(doubt.mark), doubt.count, spelt("statistic", "equality"));
}

std::string warning_for(const reading_doubt::MarkIsADirection& doubt) {
  return fmt::format(
      "The mark {} seems to be a direction in degrees, and was read as an amount, so 359 and 1 count as far apart. "
      "Test its sine and its cosine instead, as in {}.",
      quote(doubt.mark), spelt("mark", fmt::format("cos({} * pi / 180)", in_formula(doubt.mark))));
}

std::string warning_for(const reading_doubt::OffsetsWithinQuadrats& doubt) {
  return fmt::format(
      "The coordinates seem to be only offsets within each value of {}, so the quadrats are stacked. Add "
      "each quadrat's origin to them, in the table or with formulas for {} and {}. Or test each quadrat separately "
      "with {}.",
      quote(doubt.column), spelt("x"), spelt("y"), spelt("by", doubt.column));
}

std::string warning_for(const reading_doubt::FlattenedVolume& doubt) {
  return fmt::format(
      "The points seem to fill a volume, and were flattened, so that points above each other count as neighbours. "
      "If {} is their third coordinate, give {}.",
      quote(doubt.column), spelt("z", doubt.column));
}

std::string warning_for(const reading_doubt::AngleInAnotherUnit& doubt) {
  return fmt::format(
      "A coordinate's formula has the sine or cosine of {}, whose values reach {}. Those functions take radians, so if "
      "the angle is in {}, write {} * pi / {}.",
      quote(doubt.column), rounded(doubt.most), doubt.half_turn == 180 ? "degrees" : "gon",
      printable(in_formula(doubt.column)), doubt.half_turn);
}

std::string warning_for(const reading_doubt::BearingAsCoordinate& doubt) {
  return fmt::format(
      "{} is named like a bearing, and was read as a length. From a distance D and a bearing in degrees, x is "
      "D * sin({} * pi / 180), and y is the same with cos.",
      quote(doubt.column), printable(in_formula(doubt.column)));
}

std::string warning_for(const reading_doubt::CoordinatesMayBeSizes& doubt) {
  return fmt::format(
      "{}: {} and {} were taken for the coordinates, though their names could be those of sizes. If they are the "
      "coordinates, confirm that with {}.",
      doubt.file, quote(doubt.x), quote(doubt.y), spelt_coordinates(doubt.x, doubt.y));
}

std::string warning_for(const reading_doubt::LooksLikeDegrees& doubt) {
  return fmt::format(
      "{}: the coordinates look like degrees of longitude and latitude, and were read as lengths. Give "
      "{} if they are degrees, or else {}.",
      doubt.source, spelt("project", "auto"), spelt("crs", "none"));
}

std::string warning_for(const reading_doubt::DistortingProjection& doubt) {
  const std::string fault =
      std::isnan(doubt.scale) ? "Mercator's projection stretches lengths, at 45° of latitude by 40%"
                              : fmt::format("the projection {} lengths at the points by up to {:.0f}%",
                                            doubt.scale > 1 ? "stretches" : "shrinks", 100 * std::abs(doubt.scale - 1));
  return fmt::format("{}: {}. {}", doubt.source, fault,
                     doubt.is_best ? "No flat map of so wide an area is true, so consider testing its parts."
                                   : "For true metres, give " + spelt("project", "auto") + ".");
}

std::string warning_for(const reading_doubt::RepairedOutlines& doubt) {
  return fmt::format("Repaired {} of the window, whose area changed by {}, from {} to {}.",
                     counted(doubt.count, "outline"), rounded(doubt.area_after - doubt.area_before, 3),
                     rounded(doubt.area_before, 7), rounded(doubt.area_after, 7));
}

std::string warning_for(const reading_doubt::FlattenedNetwork& doubt) {
  return fmt::format(
      "{}: the tracing has some depth, but a network lies in the plane. It was flattened, which shortens its paths.",
      doubt.file);
}

std::string warning_for(const reading_doubt::ZeroLengthSegments& doubt) {
  return fmt::format("The network has {} of no length, which count for nothing.", counted(doubt.count, "segment"));
}

std::string warning_for(const reading_doubt::DisconnectedPoints& doubt) {
  return fmt::format(
      "{} of {} points lie off the largest of the network's {} components, and points on different components form no "
      "pair. Lines join only where they share a vertex, unless {} is given.",
      doubt.count, doubt.points, doubt.components, spelt("join_crossings", "true"));
}

std::string warning_for(const reading_doubt::UnspannedNetwork&) {
  return "The points span under a tenth of the network. Check that the points and the network have the same unit, and "
         "that points were looked for on all of the network.";
}

std::string warning_for(const reading_doubt::PointsOffTheLines&) {
  return "The points are hardly nearer to the lines than random points would be. Check that the points and the lines "
         "have the same unit and the same reference system.";
}

std::string warning_for(const reading_doubt::SkippedCurveColumns& doubt) {
  std::vector<std::string> quoted;
  quoted.reserve(doubt.columns.size());
  for (const std::string& column : doubt.columns) quoted.push_back(quote(column));
  return fmt::format("These columns were not taken as curves: {}.", join(quoted));
}

std::string warning_for(const reading_doubt::UndefinedDistances& doubt) {
  return fmt::format("{} of the distances are left out, since a curve is missing or infinite there.", doubt.count);
}

}  // namespace

std::vector<std::string> describe(const std::vector<ReadingDoubt>& doubts) {
  std::vector<std::string> warnings;
  warnings.reserve(doubts.size());
  for (const ReadingDoubt& doubt : doubts) {
    warnings.push_back(std::visit([](const auto& facts) { return warning_for(facts); }, doubt));
  }
  return warnings;
}

}  // namespace marklab
