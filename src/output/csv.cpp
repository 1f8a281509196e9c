#include "output/csv.hpp"

#include <locale>
#include <sstream>

#include "output/utf8.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// Some spreadsheets start a cell after these, even within quotes.
constexpr std::string_view cell_breaks = ";\t\r\n";
/// They may drop these from the start of a cell.
constexpr std::string_view padding = " \"\t\r\n";
/// The last four are the full-width forms of the first four.
constexpr std::array<std::string_view, 8> formula_signs{
    "=", "+", "-", "@", "\xEF\xBC\x9D", "\xEF\xBC\x8B", "\xEF\xBC\x8D", "\xEF\xBC\xA0"};

bool starts_formula(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_not_of(padding), cell.size()));
  return std::any_of(formula_signs.begin(), formula_signs.end(),
                     [cell](std::string_view sign) { return cell.starts_with(sign); });
}

/// As an eigenvalue's label is. A spreadsheet computes nothing for it, and a program may parse it.
bool is_plain_number(const std::string& text) {
  if (text.starts_with('+') || text.find_first_not_of("0123456789.eE+-") != std::string::npos) {
    return false;
  }
  // libc++ has no std::from_chars for double before version 20.
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  double value = 0;
  return stream >> value && stream.eof();
}

}  // namespace

std::string csv_field(const std::string& label) {
  if (label.find_first_of(",;\"\t\r\n") == std::string::npos) {
    return label;
  }
  std::string quoted = "\"";
  for (const char letter : label) {
    quoted.append(letter == '"' ? 2 : 1, letter);
  }
  return quoted + '"';
}

std::string csv_heading(const std::string& label) {
  if (is_plain_number(label)) {
    return label;
  }
  const std::string text = valid_text(label, cell_breaks);
  std::string heading;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool starts_cell = i == 0 || cell_breaks.find(text[i - 1]) != std::string_view::npos;
    if (starts_cell && starts_formula(std::string_view(text).substr(i))) {
      heading += '\'';
    }
    heading += text[i];
  }
  return heading;
}

std::string csv_text(const std::vector<Column>& columns) {
  std::string text = first_heading;
  Vector points;
  for (const Column& column : columns) {
    text += ',' + csv_field(column.name);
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
