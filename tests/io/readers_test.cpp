// Tests of the readers on small texts: the same data must read alike in every dialect, and a fault must be refused with
// its place. The tests in tests/cli/ cover workbooks, GIS files and most warnings.

#include "core/base/spelling.hpp"
#include "io/formats/cell_values.hpp"
#include "io/geometry/coordinates.hpp"
#include "io/geometry/region.hpp"
#include "io/geometry/window_file.hpp"
#include "io/tables/table.hpp"
#include "present/data/text_table.hpp"
#include "present/words/reading_doubts.hpp"
#include "tests/support.hpp"

namespace marklab {
namespace {

std::vector<double> marks_in(const std::string& text, const TableOptions& options = {}) {
  const Table table({"t.csv", text}, options);
  find_coordinates(table, "", "", {});
  return table.numbers(table.column("dbh"), table.all_rows());
}

Window window_in(const std::string& text) {
  const Region region = RegionReader({"w.txt"}, [&](const std::string& name) { return File{name, text}; }).read();
  return dynamic_cast<const Window&>(*region.space);
}

TEST_CASE("a table reads the same however it was saved", "[io]") {
  const std::string text = GENERATE(
      "x,y,dbh\n1,2,3.5\n4,5,NA\n7,8,-9\n", "x;y;dbh\r\n1;2;3,5\r\n4;5;\r\n7;8;-9",
      "x\ty\tdbh\r1\t2\t3,5\r4\t5\t#N/A\r7\t8\t-9\r", "  X   Y  DBH\n  1   2  3.5\n  4   5    .\n  7   8   -9\n",
      "\xEF\xBB\xBFx,y,dbh,\n1,2,3.5,\n\n4,5,n/a,\n,,,\n7,8,−9,\n",
      "Plot 7, spring\n# by tape\n\nx,y,dbh\n(m),(m),(cm)\n1,2,3.5\n4,5,NaN\n7,8,-9\n",
      "sep=;\nx;y;dbh\n1;2;3.5\n4;5;-\n7;8;-9\n",
      "\"x\",\"y\",\"dbh\",\"note\"\n\"1\",\"2\",\"3,5\",\"a, \"\"b\"\"\nc\"\n4,5,,\n7,8,-9,d\n",
      "\"x\" \"y\" \"dbh\"\n\"1\" 1 2 3.5\n\"2\" 4 5 NA\n\"3\" 7 8 -9\n",
      "Easting,Northing,dbh,esp\xE8"
      "ce\n1,2,35e-1,a\n4,5,null,b\n7,8,-9,c\n");
  CAPTURE(text);
  CHECK(relative_error(marks_in(text), {3.5, kNaN, -9}) == 0);
}

TEST_CASE("what is ambiguous or spoilt in a table is refused, with its place", "[io]") {
  const std::map<std::string, std::string> cases{
      {"x,y,dbh\n1,2,3\n4,5,dead\n7,8,9\n", "t.csv, row 3, column 'dbh': 'dead' is not a number"},
      {"x;y;dbh\n1;2;1,250\n4;5;6\n", "row 2, column 'dbh': '1,250' could have a decimal mark or a thousands"},
      {"x;y;dbh\n1;2;1.5\n4;5;2,5\n", "row 3, column 'dbh': '2,5' has another decimal mark"},
      {"x,y,dbh\n1,2,3\n4,5,6,5\n7,8,9\n", "row 3: it has 4 cells"},
      {"x,y,dbh\n1,2,3\n4,5\n7,8,9\n", "row 3: it has 2 cells"},
      {"x,y,dbh\n1,2,\"3\n4,5,6\n", "row 2: a quotation mark"},
      {"x,y,dbh\n1,2,Inf\n4,5,6\n7,8,9\n", "'Inf' is not a number"},
      {"x,y,dbh,dbh\n1,2,3,4\n", "both named 'dbh'"},
      {"a,b,dbh\n1,2,3\n", "Choose from 'a', 'b', 'dbh'"},
      {"px,py,gx,gy,dbh\n1,2,3,4,5\n", "Give --x gx --y gy, or --x px --y py"},
      {"x,y,dhb\n1,2,3\n", "Did you mean 'dhb'"},
      {"x,y,dbh\n" + std::string(300'000, ','), "limit of 200000 columns"}};
  for (const auto& entry : cases) CHECK(refuses([&] { return marks_in(entry.first); }, entry.second));
  CHECK(marks_in("x;y;dbh\n1;2;1,250\n", {.decimal = '.'}) == std::vector{1250.0});
  CHECK(number_with("1.234,5", ',') == 1234.5);
  CHECK_FALSE(number_with("12,34.5", '.'));
}

TEST_CASE("a doubt about a table holds facts, and is worded for the front that asks", "[io]") {
  const Table table({"t.csv", "x,y,dbh\n1,2,3\n4,5,6\n"}, {.sheet = "trees"});
  REQUIRE(table.doubts().size() == 1);
  CHECK(std::get<reading_doubt::SheetOfText>(table.doubts()[0]).file == "t.csv");
  CHECK(describe(table.doubts())[0].starts_with("--sheet has no effect"));
  const SpellingScope spelling(Front::kPython);
  CHECK(describe(table.doubts())[0].starts_with(spelt("sheet") + " has no effect"));
  CHECK_FALSE(describe(table.doubts())[0].starts_with("--"));
}

TEST_CASE("a polygon reads the same in every format", "[io]") {
  const std::string text = GENERATE(
      R"({"type": "Polygon", "coordinates": [[[0,0],[4,0],[4,3],[0,3],[0,0]], [[1,1],[1,2],[2,2],[1,1]]]})",
      R"({"features": [{"geometry": {"type": "MultiPolygon", "coordinates": [[[[0,3,9],[4,3,9],[4,0,9],[0,0,9]], [[1,1],[2,2],[1,2]]]]}}]})",
      "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0), (1 1, 1 2, 2 2, 1 1))",
      "WKT,id\r\n\"MultiPolygon Z (((0 0 1,0 3 1,4 3 1,4 0 1),(1 1 1,1 2 1,2 2 1)))\",1",
      "x,y,ring\n0,0,1\n4,0,1\n4,3,1\n0,3,1\n1,1,2\n1,2,2\n2,2,2\n", "0 0\n4 0\n4 3\n0 3\n0 0\n1 1\n1 2\n2 2\n",
      "X;Y\n1;1\n1;2\n2;2\nNA;NA\n0;0\n4,0;0\n4;3\n0;3\n");
  CAPTURE(text);
  CHECK(window_in(text).outline().rings() ==
        std::vector<Ring>{{{0, 0}, {4, 0}, {4, 3}, {0, 3}}, {{1, 1}, {1, 2}, {2, 2}}});
}

TEST_CASE("a faulty polygon is refused, with its place", "[io]") {
  const std::map<std::string, std::string> cases{
      {"POLYGON ((0 0, 2 2, 2 0, 0 2))", "crosses itself (self-intersection) at (1, 1)"},
      {"POLYGON ((0 0, 4 0\n 4 3, 0 3))", "line 2"},
      {"POLYGON ((0 0, 1 1))", "fewer than three"},
      {R"({"type": "Point", "coordinates": [1, 2]})", "no Polygon"},
      {R"([{"type": "Polygon", "coordinates": [[[0,0],[4,0],[4,3]]]}, {"type": "Poly", "coordinates": []}])",
       "unknown type 'poly'"},
      {"# My plot\n{\"coordinates\": []}", "not valid JSON: parse error at line 1"},
      {R"({"type": "Polygon", "coordinates": [[[0,0],[4,"a"],[4,3]]]})", "vertex 2 of ring 1"},
      {R"({"crs": {"properties": {"name": "EPSG:4326"}}, "type": "Polygon", "coordinates": [[[0,0],[4,0],[4,3]]]})",
       "Project them"},
      {"x,y\n0,0\n4,\n4,3\n", "row 3, column 'y'"},
      {std::string(100'000, '['), "nests more than 64"}};
  for (const auto& entry : cases) CHECK(refuses([&] { return window_in(entry.first); }, entry.second));
}

TEST_CASE("users' text stays text in every kind of table", "[io]") {
  const TextTable table{{{"=a"}, {"n", true}}, {{"<b>|\\x_1 & \"50%\",", "-1"}}};
  CHECK(to_csv(table) == "'=a,n\n\"<b>|\\x_1 & \"\"50%\"\",\",-1\n");
  CHECK(to_markdown(table).find(R"(| &lt;b&gt;\|\\x\_1 &amp; "50%", | -1 |)") != std::string::npos);
  CHECK(to_latex(table).find(R"(\textless{}b\textgreater{}\textbar{}\textbackslash{}x\_1 \& )") != std::string::npos);
  CHECK(shell_quote("it's $HOME") == R"('it'\''s $HOME')");
}

}  // namespace
}  // namespace marklab
