#include "numeric/gmres.hpp"

#include "support.hpp"

using tiba::detail::gmres;
using tiba::detail::Vector;

namespace {

/// Moves each entry one place on, and adds `diagonal` times itself.
auto shift_plus(double diagonal) {
  return [diagonal](const Vector& in, Vector& out) {
    out.resize(in.size());
    for (std::size_t i = 0; i < in.size(); ++i) {
      out[i] = in[(i + in.size() - 1) % in.size()] + diagonal * in[i];
    }
  };
}

Vector spike(std::size_t size, double height) {
  Vector vector(size);
  vector[0] = height;
  return vector;
}

}  // namespace

TEST_CASE("GMRES converges through restarts, at any scale") {
  // The residual falls by 1.06 in a step, so this takes three cycles.
  for (const double height : {1.0, 1e200, 1e-200}) {
    const auto [solution, converged] = gmres(shift_plus(-1.06), spike(1000, height), 1e-10);
    CHECK(converged);
    for (const int i : {0, 1, 100}) {
      CHECK_THAT(solution[i], near(-height * std::pow(1.06, -i - 1), 1e-6));
    }
  }
}

TEST_CASE("GMRES ends where its space holds the solution") {
  const auto [solution, converged] = gmres(shift_plus(0), spike(3, 2), 1e-10);
  CHECK(converged);
  CHECK(solution == Vector{0, 0, 2});
}

TEST_CASE("GMRES says when it stagnates or breaks down") {
  CHECK_FALSE(gmres(shift_plus(0), spike(1000, 1), 1e-10).converged);
  CHECK_FALSE(gmres(shift_plus(std::nan("")), spike(10, 1), 1e-10).converged);
  CHECK_FALSE(gmres(shift_plus(2), spike(10, std::nan("")), 1e-10).converged);
}
