#include "vesmix/store/table.hpp"

#include <cassert>
#include <limits>
#include <stdexcept>

#include "vesmix/store/csv.hpp"
#include "vesmix/store/hdf5_reader.hpp"
#include "vesmix/store/hdf5_writer.hpp"

namespace vesmix {

const std::vector<double>& Table::operator[](std::string_view name) const {
  for (const Column& column : columns) {
    if (column.name == name) return column.values;
  }
  throw std::logic_error("no column " + std::string(name));
}

void Table::append(const std::vector<double>& row) {
  assert(row.size() == columns.size());
  for (std::size_t i = 0; i < row.size(); ++i) columns[i].values.push_back(row[i]);
}

std::string Table::to_csv() const {
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const Column& column : columns) cells.push_back(column.name);
  std::string text = csv_line(cells);
  for (int row = 0; row < rows(); ++row) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = csv_number(columns[i].values[row]);
    text += csv_line(cells);
  }
  return text;
}

void Table::write(Hdf5Writer& file, const std::string& group) const {
  for (const Column& column : columns) {
    file.write_list(group + "/" + column.name, column.meaning, column.values);
  }
}

void Table::read(const Hdf5Reader& file, const std::string& group) {
  for (Column& column : columns) {
    const std::string name = group + "/" + column.name;
    if (&column == &columns.front() || file.has_dataset(name)) {
      column.values = file.read_list(name);
    } else {
      column.values.assign(rows(), std::numeric_limits<double>::quiet_NaN());
    }
  }
}

}  // namespace vesmix
