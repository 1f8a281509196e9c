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
      std::string key;
      std::string name;
      if (!(fields >> key >> name) || key == "#") {
        continue;
      }
      if (key != "+") {
        fields >> all.emplace_back().eps;
      }
      Reference& unknown = all.back().unknowns.emplace_back();
      fields >> unknown.largest;
      for (std::array<double, 2> point{}; fields >> point[0] >> point[1];) {
        unknown.points.push_back(point);
      }
    }
    return all;
  }();
  return levels.at(2 * (number - 1) + index);
}

}  // namespace cash
