#include "output/samples.hpp"

#include <cerrno>
#include <fstream>
#include <random>

#include "output/text.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba {

using detail::Access;

Series::Series(const Function& function) : Series(Access::name(function), function) {}

Series::Series(const Solution& solution) : Series("", solution) {}

Series::Series(const Eigenpair& pair)
    : Series(detail::with_digits(pair.value.real(), 6) +
                 (pair.value.imag() == 0
                      ? ""
                      : detail::joined({pair.value.imag() > 0 ? "+" : "",
                                        detail::with_digits(pair.value.imag(), 6), "i"})),
             pair.mode) {}

Series::Series(std::string label, const Function& function) {
  columns_.emplace_back(std::move(label), function);
}

Series::Series(const std::string& label, const Solution& solution) {
  const detail::Answer& answer = Access::answer(solution);
  const bool several = answer.unknown_names.size() > 1;
  for (const std::string& name : answer.unknown_names) {
    columns_.emplace_back(
        label.empty() ? name : (several ? detail::joined({label, ": ", name}) : label),
        Access::function(answer.unknown(name)));
  }
}

namespace detail {

std::vector<Column> columns_of(const std::vector<Series>& series) {
  std::vector<Column> columns;
  for (const Series& each : series) {
    for (const auto& [name, function] : Access::columns(each)) {
      std::string distinct = name;
      const auto is_taken = [&distinct](const Column& other) { return other.name == distinct; };
      for (int copy = 2; std::any_of(columns.begin(), columns.end(), is_taken); ++copy) {
        distinct = name + " (" + std::to_string(copy) + ")";
      }
      columns.push_back({distinct, &Access::curve(function)});
    }
  }
  if (columns.empty()) {
    throw std::invalid_argument("tiba: there is nothing to write; give a solution or a function");
  }
  return columns;
}

Vector sample_points(const Curve& curve) {
  const Vector& edges = curve.mesh->edges;
  const double size = magnitude(curve);
  Vector points;
  for (int i = 0; i < curve.mesh->pieces(); ++i) {
    // Enough points for straight lines between them to be off by about 1e-4 of the curve's size.
    double bend = 0;
    for (int k = 2; k < series_terms; ++k) {
      bend += k * k * std::abs(curve.piece(i)[k]);
    }
    const double width = edges[i + 1] - edges[i];
    const double wanted =
        std::max(200 * width / (edges.back() - edges.front()),
                 std::min(200.0, std::sqrt(5e3 * bend / size)) * (size > 0 ? 1 : 0));
    const int steps = std::max(1, static_cast<int>(std::ceil(wanted)));
    for (int k = 0; k < steps; ++k) {
      points.push_back(edges[i] + width * k / steps);
    }
  }
  // Both sides of a jump.
  for (const double corner : curve.mesh->corners) {
    if (std::abs(value_at(curve, corner, 0, Side::left) - value_at(curve, corner)) > 1e-6 * size) {
      points.push_back(std::nextafter(corner, -unbounded));
    }
  }
  points.push_back(edges.back());
  sort_distinct(points);
  return points;
}

void write_file(const std::filesystem::path& path, const std::string& text) {
  namespace fs = std::filesystem;
  std::error_code error;
  // A link, a device or a pipe must be written through, not replaced.
  const fs::file_status old = fs::symlink_status(path, error);
  const bool in_place = fs::exists(old) && !fs::is_regular_file(old);
  fs::path draft = path;
  if (!in_place) {
    draft += ".partial" + std::to_string(std::random_device{}());
  }
  errno = 0;
  std::ofstream out(draft, std::ios::binary);
  out.write(text.data(), static_cast<std::streamsize>(text.size()));
  out.close();
  error =
      out ? std::error_code() : std::error_code(errno != 0 ? errno : EIO, std::generic_category());
  if (!error && !in_place) {
    if (fs::exists(old)) {
      fs::permissions(draft, old.permissions(), error);
    }
    fs::rename(draft, path, error);
  }
  if (error) {
    std::error_code ignored;
    if (!in_place) {
      fs::remove(draft, ignored);
    }
    throw std::runtime_error("tiba: cannot write " + path.string() + ": " + error.message());
  }
}

}  // namespace detail
}  // namespace tiba
