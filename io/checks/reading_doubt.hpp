#pragma once

// What a user should know about how their files were read: a guess that a reader made, rows that were dropped, or data
// that may not mean what they say. A doubt holds only facts, and present/words/reading_doubts.cpp turns it into a
// warning. A `line` is a row's number as an editor or a spreadsheet shows it. A `file`, `matrix` or `source` is the
// name by which messages call an input.

#include <string>
#include <variant>
#include <vector>

namespace marklab {
namespace reading_doubt {

// ---- The file and the table in it ----

/// The text is not UTF-8, and was read as Windows-1252.
struct AssumedEncoding {
  std::string file;
};

/// A sheet was asked for, but the file is plain text.
struct SheetOfText {
  std::string file;
};

/// A sheet has hidden or filtered rows, which were read like the others.
struct HiddenRows {
  std::vector<std::size_t> lines;
};

/// The workbook has several sheets, and the user named none.
struct GuessedSheet {
  std::size_t sheets;
  std::string chosen;
};

/// The text or sheet has several tables, and the user named none. The number `chosen` counts from 1.
struct GuessedTable {
  std::size_t tables;
  std::size_t chosen;
  std::size_t first_line;
  std::size_t last_line;
};

/// The row below the header was skipped as a row of units, although it holds no known unit.
struct AssumedUnitsRow {
  std::string file;
  std::size_t line;
};

/// Rows that look like data were left out, because they start with a comment sign.
struct CommentedRows {
  std::string file;
  std::vector<std::size_t> lines;
};

/// Rows that start with # were read as data, although they might have been commented out.
struct TaggedRows {
  std::string file;
  std::vector<std::size_t> lines;
};

// ---- Marks from a second table ----

/// The matrix of marks only counts its rows, and was joined by that count. The number `column` counts from 1.
struct JoinedByRowCount {
  std::string matrix;
  std::string first_count;
  std::string file;
  std::size_t column;
};

/// A matrix in memory was joined by the order of its points, although the user seems to expect a join by names.
struct JoinedInOrder {
  std::string matrix;
};

/// Points were dropped because the matrix of marks does not have them.
struct RowsWithoutMarks {
  std::string matrix;
  std::vector<std::size_t> lines;
};

/// Joined marks got a number because their names were taken. The two names are those of the first such mark.
struct RenamedMarks {
  std::string matrix;
  std::size_t count;
  std::string old_name;
  std::string new_name;
};

// ---- The choice of rows ----

/// The column of a condition is blank below the chosen rows, as it would be if its cells had been merged.
struct BlanksBelowChosenRows {
  std::string column;
  std::size_t count;
};

/// Rows were dropped because they have no value in a column by which the table is split.
struct RowsInNoSubset {
  std::string column;
  std::vector<std::size_t> lines;
};

/// Rows were dropped because they lack a coordinate, a mark, an intensity or a zone.
struct RowsWithMissingValues {
  std::vector<std::size_t> lines;
};

/// Rows were dropped because their points lie outside the space. `space_kind` is the name of its SpaceKind.
struct RowsOutside {
  std::string space_kind;
  std::vector<std::size_t> lines;
};

// ---- Rows that may not be points ----

/// One of the last rows has a short label, such as "sd", that could name a summary or a species.
struct SummaryLabel {
  std::string file;
  std::size_t line;
  std::string column;
  std::string label;
};

/// A gap parts the last few rows from the others.
struct LastRowsApart {
  std::string file;
  std::size_t first_line;
};

/// The last row starts with a word, whereas nearly all other rows start with a number.
struct UnnumberedLastRow {
  std::string file;
  std::string label;
};

/// Several patterns seem to lie on top of each other, one for each value of the column.
struct StackedPatterns {
  std::string column;
  std::string first_value;
};

/// Some rows are spots that the tissue does not cover. The `condition` keeps the others.
struct SpotsOffTissue {
  std::size_t count;
  std::string condition;
};

// ---- The marks ----

/// Two categories of a mark differ only in upper and lower case.
struct CategoriesDifferInCase {
  std::string mark;
  std::string first;
  std::string second;
};

/// A mark or a coordinate holds a number, such as -999, that often stands for a missing value.
struct MissingValueCode {
  std::string column;
  double code;
  bool is_coordinate = false;
};

/// A mark that is named like a class holds `count` different whole numbers, which were read as amounts.
struct NumberedClasses {
  std::string mark;
  std::size_t count;
};

/// A mark seems to be a direction in degrees, and was read as an amount.
struct MarkIsADirection {
  std::string mark;
};

/// In a screen, this mark lacks so many values that dropping their rows harms the other marks.
struct MarkCostsRows {
  std::string mark;
  std::size_t count;
};

/// The marks of a screen seem to be made from counts, and are not matched for size. `size` could serve as one.
struct NormalisedCounts {
  std::string size;
};

/// Of the `marks` that hold counts, the `followers` rise with the points' total or with the column `size`.
struct CountsFollowSize {
  std::string size;
  bool is_total;
  std::size_t followers;
  std::size_t marks;
};

// ---- The coordinates ----

/// The columns that were taken for x and y have names, such as crown_x, that could be those of sizes.
struct CoordinatesMayBeSizes {
  std::string file;
  std::string x;
  std::string y;
};

/// The points of all quadrats, which the column names, lie on top of each other.
struct OffsetsWithinQuadrats {
  std::string column;
};

/// The points fill a volume, but the column with their third coordinate was not used.
struct FlattenedVolume {
  std::string column;
};

/// A formula for a coordinate takes a column for an angle in a unit that does not fit its values, which reach `most`.
struct AngleInAnotherUnit {
  std::string column;
  double most;
  int half_turn;  ///< This is 180 if the values seem to be degrees, and 200 for gon.
};

/// A column that is named like a bearing was used as x or y.
struct BearingAsCoordinate {
  std::string column;
};

/// Coordinates that look like longitude and latitude were read as lengths.
struct LooksLikeDegrees {
  std::string source;
};

/// The coordinates are in a projection that makes some lengths `scale` times as long as they are. The scale is NaN if
/// it could not be measured, and the projection is then Mercator's.
struct DistortingProjection {
  std::string source;
  double scale;
  bool is_best;  ///< marklab chose the projection, so the area is too wide for any.
};

// ---- The window or network ----

/// Outlines of the window were repaired. The areas are summed over the repaired outlines alone.
struct RepairedOutlines {
  std::size_t count;
  double area_before;
  double area_after;
};

/// A tracing with some depth was projected onto the plane.
struct FlattenedNetwork {
  std::string file;
};

/// Some segments of the network start and end at the same place.
struct ZeroLengthSegments {
  std::size_t count;
};

/// Many of the points lie off the largest connected component of the network.
struct DisconnectedPoints {
  std::size_t count;
  std::size_t points;
  std::size_t components;
};

/// The points cover only a small part of the network.
struct UnspannedNetwork {};

/// The points are hardly nearer to the network's lines than arbitrary places are.
struct PointsOffTheLines {};

// ---- Tables of curves ----

/// Some named columns hold neither the distances nor an observed or simulated curve.
struct SkippedCurveColumns {
  std::vector<std::string> columns;
};

/// Some distances were left out, because a curve has no finite value there.
struct UndefinedDistances {
  std::size_t count;
};

}  // namespace reading_doubt

using ReadingDoubt = std::variant<
    reading_doubt::AssumedEncoding, reading_doubt::SheetOfText, reading_doubt::HiddenRows, reading_doubt::GuessedSheet,
    reading_doubt::GuessedTable, reading_doubt::AssumedUnitsRow, reading_doubt::CommentedRows,
    reading_doubt::TaggedRows, reading_doubt::JoinedByRowCount, reading_doubt::JoinedInOrder,
    reading_doubt::RowsWithoutMarks, reading_doubt::RenamedMarks, reading_doubt::BlanksBelowChosenRows,
    reading_doubt::RowsInNoSubset, reading_doubt::RowsWithMissingValues, reading_doubt::RowsOutside,
    reading_doubt::SummaryLabel, reading_doubt::LastRowsApart, reading_doubt::UnnumberedLastRow,
    reading_doubt::StackedPatterns, reading_doubt::CategoriesDifferInCase, reading_doubt::MissingValueCode,
    reading_doubt::CoordinatesMayBeSizes, reading_doubt::LooksLikeDegrees, reading_doubt::DistortingProjection,
    reading_doubt::RepairedOutlines, reading_doubt::FlattenedNetwork, reading_doubt::ZeroLengthSegments,
    reading_doubt::DisconnectedPoints, reading_doubt::UnspannedNetwork, reading_doubt::PointsOffTheLines,
    reading_doubt::SkippedCurveColumns, reading_doubt::UndefinedDistances, reading_doubt::SpotsOffTissue,
    reading_doubt::NumberedClasses, reading_doubt::MarkIsADirection, reading_doubt::OffsetsWithinQuadrats,
    reading_doubt::FlattenedVolume, reading_doubt::AngleInAnotherUnit, reading_doubt::BearingAsCoordinate,
    reading_doubt::CountsFollowSize, reading_doubt::NormalisedCounts, reading_doubt::MarkCostsRows>;

/// Doubts are kept in the order in which the user will see them.
using ReadingDoubts = std::vector<ReadingDoubt>;

inline void append(ReadingDoubts& doubts, const ReadingDoubts& more) {
  doubts.insert(doubts.end(), more.begin(), more.end());
}

}  // namespace marklab
