#pragma once

// Converts between Python's values and those of standard C++. Only the limited API of Python 3.10 is used, so that one
// binary serves every later Python. NumPy is called as Python code would call it, so that the binary does not depend on
// NumPy's version either. Every function here needs the global interpreter lock.

#ifndef Py_LIMITED_API
#define Py_LIMITED_API 0x030A0000
#endif
#include <Python.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <initializer_list>
#include <map>
#include <new>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace python {

/// Python's error indicator is already set, and holds the exception that the user will see.
struct ErrorIsSet : std::exception {};

/// A Python value cannot be converted to the C++ type that was asked for.
struct WrongValue : std::runtime_error {
  explicit WrongValue(const std::string& expected) : std::runtime_error("expected " + expected) { PyErr_Clear(); }
};

/// Owns one reference to a Python object.
class Object {
 public:
  /// Takes over the result of a call to Python's API. Throws ErrorIsSet if that call failed.
  explicit Object(PyObject* new_reference) : object_(new_reference) {
    if (object_ == nullptr) throw ErrorIsSet();
  }
  Object(const Object& other) noexcept : object_(other.new_reference()) {}
  Object& operator=(const Object&) = delete;
  ~Object() { Py_DecRef(object_); }

  static Object borrowed(PyObject* object) { return Object(Py_NewRef(object)); }

  PyObject* get() const { return object_; }
  PyObject* new_reference() const { return Py_NewRef(object_); }

  Object attribute(const char* name) const { return Object(PyObject_GetAttrString(object_, name)); }
  Object item(const char* key) const { return Object(PyMapping_GetItemString(object_, key)); }
  Object at(std::size_t index) const { return Object(PySequence_GetItem(object_, static_cast<Py_ssize_t>(index))); }

  bool contains(const char* key) const {
    const int found = PySequence_Contains(object_, Object(PyUnicode_FromString(key)).get());
    if (found < 0) throw ErrorIsSet();
    return found != 0;
  }

  template <class... Objects>
  Object operator()(const Objects&... arguments) const {
    return Object(PyObject_CallFunctionObjArgs(object_, arguments.get()..., static_cast<PyObject*>(nullptr)));
  }

 private:
  PyObject* object_;
};

// From Python to C++. Each `read` throws WrongValue if it is given a value of another kind.

/// Text is encoded as UTF-8. Bytes are taken as they are, since the name of a file need not be valid UTF-8.
inline void read(const Object& given, std::string& text) {
  Py_ssize_t size = 0;
  const char* start = nullptr;
  if (PyUnicode_Check(given.get())) {
    start = PyUnicode_AsUTF8AndSize(given.get(), &size);
  } else if (PyBytes_Check(given.get())) {
    start = PyBytes_AsString(given.get());
    size = PyBytes_Size(given.get());
  } else if (PyByteArray_Check(given.get())) {
    start = PyByteArray_AsString(given.get());
    size = PyByteArray_Size(given.get());
  }
  if (start == nullptr) throw WrongValue("text that can be encoded as UTF-8");
  text.assign(start, static_cast<std::size_t>(size));
}

inline void read(const Object& given, double& number) {
  number = PyFloat_AsDouble(given.get());
  if (PyErr_Occurred() != nullptr) throw WrongValue("a number");
}

inline void read(const Object& given, std::size_t& count) {
  if (PyFloat_Check(given.get()) || PyNumber_Check(given.get()) == 0) throw WrongValue("an integer");
  count = PyLong_AsSize_t(Object(PyNumber_Long(given.get())).get());
  if (PyErr_Occurred() != nullptr) throw WrongValue("an integer that can be a count");
}

inline std::size_t sequence_length(const Object& given) {
  if (PySequence_Check(given.get()) == 0) throw WrongValue("a sequence");
  const Py_ssize_t length = PySequence_Size(given.get());
  if (length < 0) throw ErrorIsSet();
  return static_cast<std::size_t>(length);
}

inline void require_length(const Object& given, std::size_t length) {
  if (sequence_length(given) != length) throw WrongValue("a sequence of " + std::to_string(length) + " values");
}

template <class First, class Second>
void read(const Object& given, std::pair<First, Second>& pair) {
  require_length(given, 2);
  read(given.at(0), pair.first);
  read(given.at(1), pair.second);
}

template <class Value, std::size_t kLength>
void read(const Object& given, std::array<Value, kLength>& values) {
  require_length(given, kLength);
  for (std::size_t k = 0; k < kLength; ++k) read(given.at(k), values[k]);
}

template <class Value>
void read(const Object& given, std::vector<Value>& values) {
  if (PyUnicode_Check(given.get()) || PyBytes_Check(given.get())) throw WrongValue("a sequence other than text");
  values.resize(sequence_length(given));
  for (std::size_t k = 0; k < values.size(); ++k) read(given.at(k), values[k]);
}

// From C++ to Python.

inline Object to_python(const Object& object) { return object; }
inline Object to_python(bool flag) { return Object(PyBool_FromLong(flag ? 1 : 0)); }
inline Object to_python(double number) { return Object(PyFloat_FromDouble(number)); }
inline Object to_python(const char* text) { return Object(PyUnicode_FromString(text)); }
inline Object to_python(const std::string& text) {
  return Object(PyUnicode_FromStringAndSize(text.data(), static_cast<Py_ssize_t>(text.size())));
}

template <class Count, class = std::enable_if_t<std::is_unsigned_v<Count>>>
Object to_python(Count count) {
  return Object(PyLong_FromUnsignedLongLong(count));
}

template <class Value>
Object to_python(const std::optional<Value>& value) {
  return value ? to_python(*value) : Object::borrowed(Py_None);
}

template <class Values, class Convert>
Object list_of(const Values& values, const Convert& convert) {
  Object list(PyList_New(0));
  for (const auto& value : values) {
    if (PyList_Append(list.get(), convert(value).get()) != 0) throw ErrorIsSet();
  }
  return list;
}

inline Object to_python(const std::vector<std::string>& texts) {
  return list_of(texts, [](const std::string& text) { return to_python(text); });
}

inline void set_item(const Object& dict, const std::string& key, const Object& value) {
  if (PyDict_SetItem(dict.get(), to_python(key).get(), value.get()) != 0) throw ErrorIsSet();
}

inline Object to_python(const std::map<std::string, std::string>& texts) {
  Object dict(PyDict_New());
  for (const auto& [key, text] : texts) set_item(dict, key, to_python(text));
  return dict;
}

template <class... Values>
Object tuple_of(const Values&... values) {
  return Object(PyTuple_Pack(sizeof...(values), to_python(values).get()...));
}

struct Field {
  template <class Value>
  Field(const char* field_name, const Value& field_value) : name(field_name), value(to_python(field_value)) {}

  const char* name;
  Object value;
};

inline Object dict_of(std::initializer_list<Field> fields) {
  Object dict(PyDict_New());
  // Many results have the same fields. These keys are interned, so that the results share them.
  for (const Field& field : fields) {
    if (PyDict_SetItemString(dict.get(), field.name, field.value.get()) != 0) throw ErrorIsSet();
  }
  return dict;
}

// NumPy's arrays.

inline Object numpy_function(const char* name) { return Object(PyImport_ImportModule("numpy")).attribute(name); }

/// Returns the name of the native dtype, such as "f8", that has the layout of Number.
template <class Number>
Object dtype_of() {
  static_assert(std::is_floating_point_v<Number> || std::is_unsigned_v<Number>);
  return to_python((std::is_floating_point_v<Number> ? "f" : "u") + std::to_string(sizeof(Number)));
}

/// The address is valid while `array` lives. The buffer protocol would give it too, but is not in this limited API.
inline void* data_address(const Object& array) {
  void* address = PyLong_AsVoidPtr(array.attribute("__array_interface__").item("data").at(0).get());
  if (PyErr_Occurred() != nullptr) throw ErrorIsSet();
  return address;
}

/// Takes whatever NumPy can cast to Number, in any shape, and returns the values row by row.
template <class Number = double>
std::vector<Number> from_array(const Object& given) {
  const Object array = numpy_function("ascontiguousarray")(given, dtype_of<Number>());
  std::size_t size = 0;
  read(array.attribute("size"), size);
  std::vector<Number> values(size);
  // The values are copied as bytes, because a contiguous array need not be aligned.
  if (size > 0) std::memcpy(values.data(), data_address(array), size * sizeof(Number));
  return values;
}

inline Object to_array(const std::vector<double>& values) {
  Object array = numpy_function("empty")(to_python(values.size()), dtype_of<double>());
  if (!values.empty()) std::memcpy(data_address(array), values.data(), values.size() * sizeof(double));
  return array;
}

/// Every row must have `column_count` values. The count gives the array its shape even if there are no rows.
inline Object to_array(const std::vector<std::vector<double>>& rows, std::size_t column_count) {
  Object array = numpy_function("empty")(tuple_of(rows.size(), column_count), dtype_of<double>());
  auto* next = static_cast<double*>(data_address(array));
  for (const auto& row : rows) next = std::copy(row.begin(), row.end(), next);
  return array;
}

// The boundary at which Python calls C++.

/// Converts an argument of a function. As is usual in Python, an argument of the wrong kind raises TypeError.
template <class Value>
Value argument(PyObject* given) {
  Value value;
  try {
    read(Object::borrowed(given), value);
  } catch (const WrongValue& error) {
    PyErr_SetString(PyExc_TypeError, error.what());
    throw ErrorIsSet();
  }
  return value;
}

/// A message may quote a file that is not in UTF-8, so bytes that cannot be decoded are shown as escapes.
inline void set_error(PyObject* type, const char* message) {
  PyErr_Clear();
  PyObject* text = PyUnicode_DecodeUTF8(message, static_cast<Py_ssize_t>(std::strlen(message)), "backslashreplace");
  if (text != nullptr) PyErr_SetObject(type, text);
  Py_DecRef(text);
}

/// Lets Python call kFunction, which is given the tuple of arguments. Turns C++'s exceptions into Python's.
template <Object (*kFunction)(PyObject*)>
PyObject* entry_point(PyObject* /*module*/, PyObject* arguments) {
  try {
    return kFunction(arguments).new_reference();
  } catch (const ErrorIsSet&) {
    return nullptr;
  } catch (const std::bad_alloc& error) {
    set_error(PyExc_MemoryError, error.what());
  } catch (const std::invalid_argument& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (const std::domain_error& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (const std::length_error& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (const std::range_error& error) {
    set_error(PyExc_ValueError, error.what());
  } catch (const std::out_of_range& error) {
    set_error(PyExc_IndexError, error.what());
  } catch (const std::overflow_error& error) {
    set_error(PyExc_OverflowError, error.what());
  } catch (const std::exception& error) {
    set_error(PyExc_RuntimeError, error.what());
  } catch (...) {
    set_error(PyExc_RuntimeError, "an exception of an unknown type was thrown");
  }
  return nullptr;
}

}  // namespace python
