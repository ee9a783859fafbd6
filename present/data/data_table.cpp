#include "present/data/data_table.hpp"

#include <cmath>

#include "core/geometry/point.hpp"

namespace marklab {
namespace {

using ColumnType = DataTable::Column::Type;

void fill_up(DataTable::Column& column, std::size_t rows) {
  column.type == ColumnType::kText ? column.texts.resize(rows) : column.numbers.resize(rows, kNaN);
}

/// Returns the column of the field's name that the new row has not yet filled, and adds it if there is none. The search
/// begins at the field's own place in the row, where the column nearly always is.
DataTable::Column& column_for(const Field& field, std::size_t place, std::size_t rows,
                              std::vector<DataTable::Column>& columns) {
  for (std::size_t step = 0; step < columns.size(); ++step) {
    DataTable::Column& column = columns[(place + step) % columns.size()];
    if (column.name == field.name && column.texts.size() + column.numbers.size() == rows) return column;
  }
  columns.push_back({field.name, static_cast<ColumnType>(field.value.index())});
  fill_up(columns.back(), rows);
  return columns.back();
}

}  // namespace

void DataTable::add_row(const Fields& row) {
  const std::size_t rows_before = size();
  for (std::size_t k = 0; k < row.size(); ++k) {
    Column& column = column_for(row[k], k, rows_before, columns);
    const auto& value = row[k].value;
    if (column.type == ColumnType::kText) {
      column.texts.push_back(std::get<std::string>(value));
    } else if (column.type == ColumnType::kFlag) {
      column.numbers.push_back(std::get<bool>(value) ? 1 : 0);
    } else {
      column.numbers.push_back(std::isfinite(std::get<double>(value)) ? std::get<double>(value) : kNaN);
    }
  }
  for (Column& column : columns) fill_up(column, rows_before + 1);
}

void DataTable::add_rows(const Fields& labels, const DataTable& rows) {
  // A table without rows still has its columns.
  if (columns.empty()) {
    for (const Field& label : labels) columns.push_back({label.name, static_cast<ColumnType>(label.value.index())});
    for (const Column& column : rows.columns) columns.push_back({column.name, column.type});
  }
  for (std::size_t index = 0; index < rows.size(); ++index) add_row(labels + rows.row(index));
}

std::size_t DataTable::size() const {
  return columns.empty() ? 0 : columns[0].texts.size() + columns[0].numbers.size();
}

Fields DataTable::row(std::size_t index) const {
  Fields fields;
  for (const Column& column : columns) {
    Field& field = fields.emplace_back(Field{column.name});
    if (column.type == ColumnType::kText) field.value = column.texts[index];
    if (column.type == ColumnType::kNumber) field.value = column.numbers[index];
    if (column.type == ColumnType::kFlag) field.value = column.numbers[index] != 0;
  }
  return fields;
}

TextTable as_text(const DataTable& table) {
  TextTable text;
  text.rows.resize(table.size());
  for (const DataTable::Column& column : table.columns) {
    text.columns.push_back({column.name, column.type != ColumnType::kText});
    for (std::size_t k = 0; k < column.texts.size(); ++k) text.rows[k].push_back(column.texts[k]);
    for (std::size_t k = 0; k < column.numbers.size(); ++k) {
      const double number = column.numbers[k];
      text.rows[k].push_back(column.type == ColumnType::kNumber ? exact_number(number)
                                                                : (number != 0 ? "true" : "false"));
    }
  }
  return text;
}

}  // namespace marklab
