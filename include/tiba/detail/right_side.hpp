// A user's function for all the slopes of a first-order system, as the core calls it.
#pragma once

#include "tiba/detail/model.hpp"
#include "tiba/dsl/dual.hpp"
#include "tiba/dsl/witness.hpp"

namespace tiba::detail {

/// A complex value is two numbers in each array: its real part, then its imaginary part.
struct RightSide {
  /// `slopes` starts as the caller left it. It and `values` reach spare_elements past the array's
  /// size, so that a wrong index can be reported.
  std::function<void(double x, const Dual<double>* values, Dual<double>* slopes)> call;
  int size = 0;
  /// In the tags of the elements' real and imaginary parts. A real array has only the first.
  std::array<std::string_view, 2> names{};

  static constexpr int spare_elements = 16;
};

/// Appends the equations, and if `with_seams` their writer.
void add_right_side(Model& model, RightSide right_side, bool with_seams);

template <Name N, Part P, class F>
struct FirstOrderSystem {
  using Number = Dual<std::conditional_t<P == Part::whole, Complex, double>>;

  F function;
  int size = 0;

  void call(double x, const Number* values, Number* slopes) const {
    std::span<const Number> read(values, size);
    std::span<Number> written(slopes, size);
    call_user([&] { function(x, read, written); });
  }
};

template <Name N, class F>
RightSide right_side_of(const FirstOrderSystem<N, Part::none, F>& system) {
  return {[&system](double x, const Dual<double>* values, Dual<double>* slopes) {
            system.call(x, values, slopes);
          },
          system.size,
          {N.text}};
}

template <Name N, class F>
RightSide right_side_of(const FirstOrderSystem<N, Part::whole, F>& system) {
  const std::size_t size = system.size + RightSide::spare_elements;
  const auto call = [&system, size, numbers = std::vector<Dual<Complex>>(2 * size)](
                        double x, const Dual<double>* values, Dual<double>* slopes) mutable {
    for (std::size_t k = 0; k < 2 * size; ++k) {
      const Dual<double>* const parts = k < size ? values + 2 * k : slopes + 2 * (k - size);
      numbers[k] = {{parts[0].value, parts[1].value}, {parts[0].slope, parts[1].slope}};
    }
    system.call(x, numbers.data(), numbers.data() + size);
    for (std::size_t k = 0; k < size; ++k) {
      slopes[2 * k] = numbers[size + k].real();
      slopes[2 * k + 1] = numbers[size + k].imag();
    }
  };
  return {call, system.size, {spelling<N, Part::real>(), spelling<N, Part::imaginary>()}};
}

}  // namespace tiba::detail
