#include "system/row.hpp"

namespace tiba::detail {
namespace {

double dot_of_magnitudes(const double* a, const double* b, int size) {
  return sum_of_terms(a, b, size,
                      [](auto first, auto second) { return Packs<2>::magnitude(first * second); });
}

}  // namespace

void Row::assign(const Row& other, double factor) {
  kind = Kind::ordinary;
  first_dof = other.first_dof;
  width = other.width;
  const auto assign_multiple = [](auto& to, const auto& from, auto by) {
    to.clear();
    for (const auto number : from) {
      to.push_back(by * number);
    }
  };
  weights.resize(other.weights.size(), boost::container::default_init);
  copy_scaled(weights.data(), factor, other.weights.data(), count(weights));
  assign_multiple(cells, other.cells, 1);
  assign_multiple(by_parameter, other.by_parameter, factor);
  assign_multiple(reach, other.reach, std::abs(factor));
}

void Row::reset(const Layout& layout) {
  value = 0;
  kind = Kind::ordinary;
  cells.clear();
  weights.clear();
  first_dof = width = 0;
  by_parameter.assign(layout.free_parameters, 0.0);
  reach.assign(layout.unknowns, 0.0);
}

double* Row::weights_on(const Grid& grid, int cell, int first, int size) {
  if (cells.empty()) {
    const bool takes_all = grid.layout->unknowns <= 2;
    first_dof = takes_all ? 0 : first;
    width = takes_all ? grid.cell_dofs : size;
    cells.assign(1, cell);
    weights.resize(width);
    return &weights[first - first_dof];
  }
  if (first < first_dof || first + size > first_dof + width) {
    const int start = std::min(first, first_dof);
    const int wider = std::max(first + size, first_dof + width) - start;
    Small<double, 20> spread(cells.size() * wider);
    for (int i = 0; i < count(cells); ++i) {
      std::copy_n(&weights[i * width], width, &spread[i * wider + first_dof - start]);
    }
    weights.swap(spread);
    first_dof = start;
    width = wider;
  }
  const auto place = std::lower_bound(cells.begin(), cells.end(), cell);
  const auto start = (place - cells.begin()) * width;
  if (place == cells.end() || *place != cell) {
    cells.insert(place, cell);
    weights.insert(weights.begin() + start, width, 0.0);
  }
  return &weights[start + first - first_dof];
}

void Row::add(const Row& other, double factor, const Grid& grid) {
  const bool first = cells.empty();
  if (first) {
    cells = other.cells;
    first_dof = other.first_dof;
    width = other.width;
    weights.resize(other.weights.size(), boost::container::default_init);
    std::transform(other.weights.begin(), other.weights.end(), weights.begin(),
                   [factor](double w) { return factor * w; });
  }
  for (int i = 0; i < count(other.cells) && !first; ++i) {
    add_scaled(weights_on(grid, other.cells[i], other.first_dof, other.width), factor,
               &other.weights[static_cast<std::size_t>(i) * other.width], other.width);
  }
  add_scaled(by_parameter.data(), factor, other.by_parameter.data(), count(by_parameter));
  add_scaled(reach.data(), std::abs(factor), other.reach.data(), count(reach));
}

double Row::times(const Grid& grid, const Vector& dofs) const {
  double total = dot(by_parameter.data(), dofs.data() + grid.function_dofs(), count(by_parameter));
  for (int i = 0; i < count(cells); ++i) {
    total += dot(&weights[static_cast<std::size_t>(i) * width],
                 &dofs[grid.offset(cells[i], 0) + first_dof], width);
  }
  return total;
}

double Row::magnitude(const Grid& grid, const Vector& dofs) const {
  double total = 0;
  if (!by_parameter.empty()) {
    total =
        dot_of_magnitudes(by_parameter.data(), &dofs[grid.function_dofs()], count(by_parameter));
  }
  for (int i = 0; i < count(cells); ++i) {
    total += dot_of_magnitudes(&weights[static_cast<std::size_t>(i) * width],
                               &dofs[grid.offset(cells[i], 0) + first_dof], width);
  }
  return total;
}

double Row::natural_change(const Scales& sizes) const {
  double change = dot(reach.data(), sizes.data(), count(reach));
  for (int p = 0; p < count(by_parameter); ++p) {
    change += std::abs(by_parameter[p]) * sizes[reach.size() + p];
  }
  return change;
}

void Row::add_to(const Grid& grid, double factor, double* dense, std::size_t stride) const {
  for (int p = 0; p < count(by_parameter); ++p) {
    dense[(grid.function_dofs() + p) * stride] += factor * by_parameter[p];
  }
  const double* weight = weights.data();
  for (const int cell : cells) {
    for (int c = first_dof; c < first_dof + width; ++c) {
      dense[(cell * grid.cell_dofs + c) * stride] += factor * *weight++;
    }
  }
}

}  // namespace tiba::detail
