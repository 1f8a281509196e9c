// Fits a fin's heat-loss coefficient to measured temperatures, with Ceres in the user's program.
#include <ceres/ceres.h>
#include <array>
#include <tiba/tiba.hpp>

#include "check.hpp"

using namespace tiba;
using namespace tiba::symbols;

namespace {

constexpr std::array positions{0.2, 0.5, 0.8};
constexpr std::array measured{0.6851, 0.4102, 0.2874};  // cosh(2 (1 - x)) / cosh(2), rounded

class Misfit final : public ceres::SizedCostFunction<3, 1> {
 public:
  bool Evaluate(const double* const* parameters, double* residuals,
                double** jacobians) const override {
    const double h = parameters[0][0];
    // s is the derivative of y with respect to h.
    constexpr unknown<"s"> s;
    const auto sol = try_solve(d2(y) == h * y, d2(s) == h * s + y, on(0, 1), y(0) == 1,
                               d1(y)(1) == 0, s(0) == 0, d1(s)(1) == 0);
    for (std::size_t i = 0; i < positions.size() && sol; ++i) {
      residuals[i] = sol(positions[i]) - measured[i];
      if (jacobians != nullptr) {
        jacobians[0][i] = sol[s(positions[i])];
      }
    }
    return bool(sol);
  }
};

}  // namespace

int main() {
  double h = 1;
  ceres::Problem fit;
  fit.AddResidualBlock(new Misfit, nullptr, &h);
  ceres::Solver::Options options;
  options.linear_solver_type = ceres::DENSE_QR;
  ceres::Solver::Summary summary;
  ceres::Solve(options, &fit, &summary);

  check("heat-loss coefficient", h, 4, 1e-3);
}
