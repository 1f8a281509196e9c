#include "numeric/matching.hpp"

#include "numeric/basics.hpp"

namespace tiba::detail {

std::vector<int> maximum_matching(const std::vector<std::vector<int>>& choices, int columns) {
  std::vector<int> column_of(choices.size(), -1);
  std::vector<int> row_of(columns, -1);
  for (int row = 0; row < count(choices); ++row) {
    if (!choices[row].empty() && row_of[choices[row].front()] < 0) {
      column_of[row] = choices[row].front();
      row_of[column_of[row]] = row;
    }
  }
  for (int start = 0; start < count(choices); ++start) {
    // The shortest path to a free column moves the fewest rows from their choices.
    std::vector<int> reached_from(column_of[start] < 0 ? columns : 0, -1);
    std::vector<int> rows(column_of[start] < 0 ? 1 : 0, start);
    int found = -1;
    for (int next = 0; next < count(rows) && found < 0; ++next) {
      for (const int column : choices[rows[next]]) {
        if (found < 0 && reached_from[column] < 0) {
          reached_from[column] = rows[next];
          found = row_of[column] < 0 ? column : -1;
          rows.push_back(row_of[column]);
        }
      }
    }
    while (found >= 0) {
      row_of[found] = reached_from[found];
      std::swap(found, column_of[reached_from[found]]);
    }
  }
  return column_of;
}

}  // namespace tiba::detail
