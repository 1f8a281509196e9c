#include "output/csv.hpp"

#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

std::string field(const std::string& label) {
  if (label.find_first_of(",\"\r\n") == std::string::npos) {
    return label;
  }
  std::string quoted = "\"";
  for (const char letter : label) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

}  // namespace

std::string csv_text(const std::vector<Column>& columns) {
  std::string text = "x";
  Vector points;
  for (const Column& column : columns) {
    text += ',' + field(column.name);
    const Vector own = sample_points(*column.curve);
    points.insert(points.end(), own.begin(), own.end());
  }
  text += '\n';
  sort_distinct(points);
  for (const double at : points) {
    text += exact_text(at);
    for (const Column& column : columns) {
      const auto [from, to] = column.curve->mesh->ends();
      text += ',' + (at >= from && at <= to ? exact_text(value_at(*column.curve, at)) : "");
    }
    text += '\n';
  }
  return text;
}

}  // namespace tiba::detail
