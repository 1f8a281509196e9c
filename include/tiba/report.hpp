// How a solve ended.
#pragma once

#include <cstddef>
#include <iosfwd>
#include <stdexcept>
#include <string>

namespace tiba {

enum class Status {
  solved,           ///< The tolerance is met.
  infinitely_many,  ///< Linear, singular and consistent.
  no_solution,      ///< Linear, singular and inconsistent.
  inaccurate,       ///< The tolerance was not reached.
  not_converged,    ///< The nonlinear iteration found no solution.
  not_finite,       ///< The problem gave NaN or infinity.
};

enum class Path { direct, ceres };

struct Report {
  Status status = Status::inaccurate;
  Path path = Path::direct;
  /// The largest error of any unknown relative to its largest magnitude; infinite if not known.
  double error_estimate = 0;
  std::size_t unknowns = 0;  ///< Size of the final discrete system.
  std::size_t panels = 0;
  std::size_t iterations = 0;          ///< Ceres and Newton steps; 0 on the direct path.
  std::size_t continuation_steps = 0;  ///< 0 unless continuation was used.
  std::string message{};
  std::size_t ceres_iterations = 0;  ///< Those of `iterations` that Ceres took.
};

std::string to_string(Status status);
std::string to_string(Path path);
std::string to_string(const Report& report);
std::ostream& operator<<(std::ostream& out, Status status);
std::ostream& operator<<(std::ostream& out, Path path);
std::ostream& operator<<(std::ostream& out, const Report& report);

/// Thrown by solve for every status but `solved`.
class SolveError : public std::runtime_error {
 public:
  explicit SolveError(const Report& report);
  [[nodiscard]] Status status() const noexcept { return status_; }

 private:
  Status status_;
};

}  // namespace tiba
