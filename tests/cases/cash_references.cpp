#include <fstream>
#include <sstream>

#include "cases/cash.hpp"

namespace cash {

const Level& level(int number, int index) {
  static const std::vector<Level> levels = [] {
    std::vector<Level> all;
    std::ifstream file(TIBA_CASH_REFERENCES);
    for (std::string line; std::getline(file, line);) {
      std::istringstream fields(line);
      std::string name;
      Level next{};
      if (fields >> name >> name >> next.eps >> next.max_abs_y) {
        for (std::array<double, 2> point{}; fields >> point[0] >> point[1];) {
          next.reference.push_back(point);
        }
        all.push_back(next);
      }
    }
    return all;
  }();
  return levels.at(2 * (number - 1) + index);
}

}  // namespace cash
