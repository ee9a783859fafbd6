#include "api/convert.hpp"

#include "core/base/text.hpp"
#include "io/matrix/obsm.hpp"
#include "present/words/doubts.hpp"
#include "present/words/findings.hpp"
#include "present/words/overview.hpp"

namespace marklab {
namespace {

void check_column(const std::vector<double>& values, const std::string& name, std::size_t rows,
                  const std::string& model) {
  if (values.size() != rows) fail("{} has {}, and {} has {}", name, counted(values.size(), "value"), model, rows);
}

void check_finite(const std::vector<double>& values, const std::string& name) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isinf(values[k])) fail("{} is infinite in row {}. Correct it, or make it missing", name, k + 1);
  }
}

Marks marks_of(const MarkColumn& column) {
  const auto count = static_cast<double>(column.categories.size());
  for (const double code : column.values) {
    if (count == 0 || std::isnan(code) || (code >= 0 && code < count && code == std::floor(code))) continue;
    fail("the mark {} holds {}, which is no index into its categories", quote(column.name), code);
  }
  return {column.name, column.values, column.categories};
}

GivenColumns columns_of(const PointData& data) {
  GivenColumns table;
  const bool located = !data.x.empty();
  if (!located && (!data.y.empty() || !data.z.empty())) fail("there are no points");
  const std::size_t rows = located || data.marks.empty() ? data.x.size() : data.marks[0].values.size();
  if (rows > kMostPoints) fail("a pattern may have at most {} points", kMostPoints);
  if (rows == 0 && !data.marks.empty()) fail("there are no points");
  const auto add = [&](Marks column, const std::string& name) {
    check_column(column.values, name, rows, located ? "x" : "the first column");
    if (located) check_finite(column.values, name);
    table.columns.push_back(std::move(column));
    return table.columns.size() - 1;
  };
  for (const MarkColumn& column : data.marks)
    add(marks_of(column), (located ? "the mark " : "the column ") + quote(column.name));
  // A mark may have any name, so a column such as x gets brackets around its name if a mark has taken it.
  const auto add_other = [&](const std::string& name, const std::vector<double>& values) {
    const bool taken =
        std::any_of(data.marks.begin(), data.marks.end(), [&](const MarkColumn& mark) { return mark.name == name; });
    return add({taken ? "(" + name + ")" : name, values}, name);
  };
  if (located) {
    table.x = add_other("x", data.x);
    table.y = add_other("y", data.y);
    if (!data.z.empty()) table.z = add_other("z", data.z);
  }
  if (rows == 0 && !(data.intensity.empty() && data.groups.empty()))
    fail("an intensity or groups for points in a file must be among its columns");
  if (!data.intensity.empty()) table.intensity = add_other("intensity", data.intensity);
  if (!data.groups.empty()) table.zones = add_other("groups", data.groups);
  for (std::size_t k = 0; k < data.intensity.size(); ++k) {
    if (data.intensity[k] <= 0) fail("the intensity must be above 0, and is {} in row {}", data.intensity[k], k + 1);
  }
  return table;
}

}  // namespace

GivenData given_data(const PointData& data) {
  GivenData given{columns_of(data)};
  name_given_obsm_coordinates(given.table);
  for (const auto& vertices : data.rings) {
    auto& ring = given.rings.emplace_back();
    for (const auto& [x, y] : vertices) ring.push_back({x, y});
  }
  for (const auto& [x0, y0, x1, y1] : data.segments) given.segments.push_back({{x0, y0}, {x1, y1}});
  if (const SparseMatrix& matrix = data.marks_from; !matrix.starts.empty()) {
    given.matrix =
        matrix_in_memory({{{matrix.row_count, matrix.row_names}, {matrix.starts.size() - 1, matrix.column_names}}},
                         matrix.starts, matrix.rows, matrix.values);
  }
  return given;
}

std::map<std::string, std::vector<std::string>> values_of(const Arguments& arguments,
                                                          const std::vector<Argument>& known) {
  std::map<std::string, std::vector<std::string>> values;
  std::map<std::string, std::string> spellings;
  for (const auto& [spelling, value] : arguments) {
    const std::string name = replace_all(spelling, "-", "_");
    const auto argument =
        std::find_if(known.begin(), known.end(), [&](const Argument& each) { return each.name == name; });
    if (argument == known.end()) fail("there is no option {}. {}", quote(spelling), suggest(name, names_in(known)));
    if (spellings.try_emplace(name, spelling).first->second != spelling)
      fail("the option {} is given twice", quote(name));
    auto& list = values[name];
    if (argument->value.empty()) {
      list.assign(at_place(name, [text = trim(value)] { return parse_flag(text); }) ? 1 : 0, "true");
    } else if (list.empty() || argument->repeats()) {
      list.push_back(value);
    } else {
      list[0].append(",").append(value);  // Several values make one list, as the limits of a window do.
    }
  }
  return values;
}

Provenance public_provenance(const ResultProvenance& own) {
  Provenance provenance{own.version, own.seed, Options(own.settings.begin(), own.settings.end())};
  for (const auto& [subset, mark, statistic, weighting, reason] : own.failures)
    provenance.untested.push_back({subset, mark, statistic, weighting, reason});
  return provenance;
}

TestResult public_result(const PatternResult& result) {
  TestResult made{.points = result.data.pattern.points.size(),
                  .intensity_bandwidth = result.intensity.bandwidth.value,
                  .smoothing_bandwidth = result.main_estimate().smoothing_bandwidth,
                  .r = result.r,
                  .warnings = warnings_of(result),
                  .text = needs_overview({&result, 1}) ? overview_text({&result, 1}) : to_text(result)};
  made.provenance = public_provenance(provenance_of(result));
  for (const auto& [name, value] : result.model.parameters) made.model[name] = {value};
  if (!result.model.coefficients.empty()) made.model["coefficients"] = result.model.coefficients;
  for (const MarkTest& test : result.tests) {
    if (!test.failure.empty()) continue;
    const Envelope& envelope = test.envelope;
    std::vector<Stretch> departures;
    for (const Departure& run : envelope.departures)
      departures.push_back({made.r[run.first], made.r[run.last], run.above});
    made.tests.push_back({result.mark_name(test), test.statistic.name, name_of(test.weighting), envelope.p_value,
                          test.p_holm, test.p_fdr, envelope.rejected, departures, envelope.observed, envelope.central,
                          envelope.lower, envelope.upper, test.permuted});
  }
  return made;
}

StudyTable public_table(DataTable rows) {
  StudyTable table;
  for (DataTable::Column& column : rows.columns) {
    const bool is_text = column.type == DataTable::Column::Type::kText;
    table.columns.push_back({column.name, is_text, std::move(column.numbers), std::move(column.texts)});
  }
  return table;
}

}  // namespace marklab
