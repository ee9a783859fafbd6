#include "present/data/data_table.hpp"

#include <cmath>

#include "core/geometry/point.hpp"

namespace marklab {

using ColumnType = DataTable::Column::Type;

void DataTable::add_row(const Fields& row) {
  for (std::size_t k = 0; k < row.size(); ++k) {
    const auto& [name, value] = row[k];
    if (k == columns.size()) columns.push_back({name, static_cast<ColumnType>(value.index())});
    Column& column = columns[k];
    if (column.type == ColumnType::kText) {
      column.texts.push_back(std::get<std::string>(value));
    } else if (column.type == ColumnType::kFlag) {
      column.numbers.push_back(std::get<bool>(value) ? 1 : 0);
    } else {
      column.numbers.push_back(std::isfinite(std::get<double>(value)) ? std::get<double>(value) : kNaN);
    }
  }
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
