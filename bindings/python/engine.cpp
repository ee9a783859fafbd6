// The compiled part of the Python package. It only converts between Python's values and the types of marklab.hpp, and
// the package's Python code builds the results that users see.

#include "python_values.hpp"
// Python.h must precede the standard headers, so the engine's header comes second.
#include <marklab/marklab.hpp>

namespace {

using namespace python;

/// Other Python threads can run while this object lives.
class ReleasedGil {
 public:
  ReleasedGil() : thread_(PyEval_SaveThread()) {}
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { PyEval_RestoreThread(thread_); }

  /// Runs Python's pending signal handlers, and says whether one raised an exception, as that of Ctrl-C does. Only the
  /// thread that released the lock may call this.
  bool is_interrupted() {
    PyEval_RestoreThread(thread_);
    const bool raised = PyErr_CheckSignals() != 0;
    thread_ = PyEval_SaveThread();
    return raised;
  }

 private:
  PyThreadState* thread_;
};

/// Runs `work` without the global interpreter lock. `work` is given a StopCheck that notices Ctrl-C.
template <class Work>
auto without_gil(const Work& work) {
  try {
    ReleasedGil released;
    return work([&] { return released.is_interrupted(); });
  } catch (const marklab::Stopped&) {
    throw ErrorIsSet();
  }
}

Object test_fields(const marklab::CurveTest& test, const std::vector<double>& r) {
  const Object departures = list_of(test.departures, [](const marklab::Stretch& run) {
    return tuple_of(run.from, run.to, run.above ? "above" : "below");
  });
  return dict_of({{"mark", test.mark},
                  {"statistic", test.statistic},
                  {"weighting", test.weighting},
                  {"p_value", test.p_value},
                  {"p_adjusted", test.p_adjusted},
                  {"p_fdr", test.p_fdr},
                  {"rejected", test.rejected},
                  {"departures", departures},
                  {"r", to_array(r)},
                  {"observed", to_array(test.observed)},
                  {"central", to_array(test.central)},
                  {"lower", to_array(test.lower)},
                  {"upper", to_array(test.upper)},
                  {"permuted", to_array(test.permuted, r.size())}});
}

Object provenance_fields(const marklab::Provenance& provenance) {
  const Object untested = list_of(provenance.untested, [](const marklab::FailedTest& test) {
    return tuple_of(test.group, test.mark, test.statistic, test.weighting, test.reason);
  });
  return dict_of({{"version", provenance.version},
                  {"seed", provenance.seed},
                  {"settings", provenance.settings},
                  {"untested", untested}});
}

Object result_fields(const marklab::TestResult& result) {
  const Object tests = list_of(result.tests, [&](const auto& test) { return test_fields(test, result.r); });
  const Object model(PyDict_New());
  for (const auto& [name, values] : result.model)
    set_item(model, name, name == "coefficients" ? to_array(values) : to_python(values.at(0)));
  Object fields = dict_of({{"points", result.points},
                           {"model", model},
                           {"intensity_bandwidth", result.intensity_bandwidth},
                           {"smoothing_bandwidth", result.smoothing_bandwidth},
                           {"tests", tests},
                           {"warnings", result.warnings},
                           {"text", result.text}});
  if (PyDict_Update(fields.get(), provenance_fields(result.provenance).get()) != 0) throw ErrorIsSet();
  return fields;
}

Object table_parts(const marklab::StudyTable& table) {
  const Object columns(PyDict_New());
  for (const auto& column : table.columns) {
    set_item(columns, column.name, column.is_text ? to_python(column.texts) : to_array(column.numbers));
  }
  return tuple_of(columns, table.warnings, provenance_fields(table.provenance));
}

marklab::SparseMatrix matrix_in(const Object& parts) {
  marklab::SparseMatrix matrix;
  read(parts.item("row_count"), matrix.row_count);
  matrix.starts = from_array<std::size_t>(parts.item("starts"));
  matrix.rows = from_array<std::uint32_t>(parts.item("rows"));
  matrix.values = from_array(parts.item("values"));
  read(parts.item("row_names"), matrix.row_names);
  read(parts.item("column_names"), matrix.column_names);
  return matrix;
}

/// Each column is given as (name, values, categories).
std::vector<marklab::MarkColumn> marks_in(const Object& columns) {
  std::vector<marklab::MarkColumn> marks(sequence_length(columns));
  for (std::size_t k = 0; k < marks.size(); ++k) {
    const Object column = columns.at(k);
    require_length(column, 3);
    read(column.at(0), marks[k].name);
    marks[k].values = from_array(column.at(1));
    read(column.at(2), marks[k].categories);
  }
  return marks;
}

marklab::PointData data_in(const Object& given) {
  marklab::PointData data;
  for (const auto& [name, values] : {std::pair{"x", &data.x},
                                     {"y", &data.y},
                                     {"z", &data.z},
                                     {"intensity", &data.intensity},
                                     {"groups", &data.groups}}) {
    if (given.contains(name)) *values = from_array(given.item(name));
  }
  if (given.contains("rings")) read(given.item("rings"), data.rings);
  if (given.contains("segments")) read(given.item("segments"), data.segments);
  if (given.contains("matrix")) data.marks_from = matrix_in(given.item("matrix"));
  if (given.contains("columns")) data.marks = marks_in(given.item("columns"));
  return data;
}

Object version(PyObject* /*given*/) { return to_python(marklab::version()); }

Object command(PyObject* given) {
  PyObject* given_name = nullptr;
  PyObject* given_arguments = nullptr;
  PyObject* given_data = nullptr;
  if (PyArg_ParseTuple(given, "OOO!:command", &given_name, &given_arguments, &PyDict_Type, &given_data) == 0) {
    throw ErrorIsSet();
  }
  const auto name = argument<std::string>(given_name);
  const auto arguments = argument<marklab::Arguments>(given_arguments);
  const marklab::PointData data = data_in(Object::borrowed(given_data));
  const auto answer = without_gil([&](const auto& stop) { return marklab::command(name, arguments, data, stop); });
  const Object patterns = list_of(
      answer.patterns, [](const auto& pattern) { return tuple_of(pattern.first, result_fields(pattern.second)); });
  return tuple_of(answer.text, table_parts(answer.table), patterns);
}

Object read_study(PyObject* given) {
  PyObject* given_path = nullptr;
  PyObject* given_table = nullptr;
  if (PyArg_ParseTuple(given, "OO:read_study", &given_path, &given_table) == 0) throw ErrorIsSet();
  const auto path = argument<std::string>(given_path);
  const auto table = argument<std::string>(given_table);
  return table_parts(without_gil([&](const auto&) { return marklab::read_study(path, table); }));
}

PyMethodDef functions[] = {{"version", entry_point<version>, METH_NOARGS, nullptr},
                           {"command", entry_point<command>, METH_VARARGS, nullptr},
                           {"read_study", entry_point<read_study>, METH_VARARGS, nullptr},
                           {}};

PyModuleDef definition = {PyModuleDef_HEAD_INIT, "_engine", nullptr, 0, functions, nullptr, nullptr, nullptr, nullptr};

}  // namespace

PyMODINIT_FUNC PyInit__engine() { return PyModuleDef_Init(&definition); }
