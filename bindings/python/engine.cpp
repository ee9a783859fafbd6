// The compiled part of the Python package. It only converts between Python's values and the types of marklab.hpp, and
// the package's Python code builds the results that users see.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <marklab/marklab.hpp>
#include <tuple>

namespace {

namespace py = pybind11;
using namespace pybind11::literals;
using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

template <class Number = double>
std::vector<Number> from_array(const py::object& given) {
  const py::array_t<Number, py::array::c_style | py::array::forcecast> values(given);
  return {values.data(), values.data() + values.size()};
}
Array to_array(const std::vector<double>& values) {
  return Array(static_cast<py::ssize_t>(values.size()), values.data());
}

/// Runs `work` without the global interpreter lock, so that other Python threads can run. `work` is given a StopCheck
/// that notices Ctrl-C.
template <class Work>
auto without_gil(const Work& work) {
  try {
    const py::gil_scoped_release released;
    return work([] {
      const py::gil_scoped_acquire held;
      return PyErr_CheckSignals() != 0;
    });
  } catch (const marklab::Stopped&) {
    throw py::error_already_set();
  }
}

py::dict test_fields(const marklab::CurveTest& test, const std::vector<double>& r) {
  py::list departures;
  for (const auto& run : test.departures)
    departures.append(py::make_tuple(run.from, run.to, run.above ? "above" : "below"));
  Array permuted({test.permuted.size(), r.size()});
  double* next = permuted.mutable_data();
  for (const auto& curve : test.permuted) next = std::copy(curve.begin(), curve.end(), next);
  return py::dict("mark"_a = test.mark, "statistic"_a = test.statistic, "weighting"_a = test.weighting,
                  "p_value"_a = test.p_value, "p_adjusted"_a = test.p_adjusted, "p_fdr"_a = test.p_fdr,
                  "rejected"_a = test.rejected, "departures"_a = departures, "r"_a = to_array(r),
                  "observed"_a = to_array(test.observed), "central"_a = to_array(test.central),
                  "lower"_a = to_array(test.lower), "upper"_a = to_array(test.upper), "permuted"_a = permuted);
}

py::dict provenance_fields(const marklab::Provenance& provenance) {
  py::list untested;
  for (const auto& test : provenance.untested)
    untested.append(py::make_tuple(test.group, test.mark, test.statistic, test.weighting, test.reason));
  return py::dict("version"_a = provenance.version, "seed"_a = provenance.seed, "settings"_a = provenance.settings,
                  "untested"_a = untested);
}

py::dict result_fields(const marklab::TestResult& result) {
  py::list tests;
  for (const auto& test : result.tests) tests.append(test_fields(test, result.r));
  return py::dict("points"_a = result.points, "intensity_bandwidth"_a = result.intensity_bandwidth,
                  "smoothing_bandwidth"_a = result.smoothing_bandwidth, "tests"_a = tests,
                  "warnings"_a = result.warnings, "text"_a = result.text, **provenance_fields(result.provenance));
}

marklab::PointData data_in(const py::dict& given) {
  marklab::PointData data;
  for (const auto& [name, values] : {std::pair{"x", &data.x},
                                     {"y", &data.y},
                                     {"z", &data.z},
                                     {"intensity", &data.intensity},
                                     {"groups", &data.groups}}) {
    if (given.contains(name)) *values = from_array(given[name]);
  }
  if (given.contains("rings")) data.rings = given["rings"].cast<decltype(data.rings)>();
  if (given.contains("segments")) data.segments = given["segments"].cast<decltype(data.segments)>();
  if (given.contains("matrix")) {
    marklab::SparseMatrix& matrix = data.marks_from;
    const auto parts = given["matrix"].cast<py::dict>();
    matrix = {parts["row_count"].cast<std::size_t>(),
              from_array<std::size_t>(parts["starts"]),
              from_array<std::uint32_t>(parts["rows"]),
              from_array<double>(parts["values"]),
              parts["row_names"].cast<std::vector<std::string>>(),
              parts["column_names"].cast<std::vector<std::string>>()};
  }
  if (!given.contains("columns")) return data;
  for (const auto& [name, values, categories] :
       given["columns"].cast<std::vector<std::tuple<std::string, Array, std::vector<std::string>>>>()) {
    data.marks.push_back({name, from_array(values), categories});
  }
  return data;
}

py::tuple table_parts(const marklab::StudyTable& table) {
  py::dict columns;
  for (const auto& column : table.columns) {
    columns[column.name.c_str()] = column.is_text ? py::cast(column.texts) : py::object(to_array(column.numbers));
  }
  return py::make_tuple(columns, table.warnings, provenance_fields(table.provenance));
}

py::tuple command(const std::string& name, const marklab::Arguments& arguments, const py::dict& given) {
  const marklab::PointData data = data_in(given);
  const auto answer = without_gil([&](const auto& stop) { return marklab::command(name, arguments, data, stop); });
  py::list patterns;
  for (const auto& [subset, result] : answer.patterns) patterns.append(py::make_tuple(subset, result_fields(result)));
  return py::make_tuple(answer.text, table_parts(answer.table), patterns);
}

}  // namespace

PYBIND11_MODULE(_engine, module) {
  module.def("version", &marklab::version);
  module.def("command", &command);
  module.def("read_study", [](const std::string& path, const std::string& table) {
    return table_parts(without_gil([&](const auto&) { return marklab::read_study(path, table); }));
  });
}
