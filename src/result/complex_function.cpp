#include "tiba/complex_function.hpp"

#include <algorithm>
#include <functional>
#include <stdexcept>

namespace tiba {

ComplexFunction::ComplexFunction(Function real_part, Function imaginary_part)
    : real_(std::move(real_part)), imaginary_(std::move(imaginary_part)) {
  if (real_.interval() != imaginary_.interval()) {
    throw std::invalid_argument("tiba: the two parts of a ComplexFunction must have one interval");
  }
}

std::complex<double> ComplexFunction::operator()(double at) const {
  return {real_(at), imaginary_(at)};
}

std::vector<std::complex<double>> ComplexFunction::operator()(
    std::span<const double> points) const {
  std::vector<std::complex<double>> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), std::cref(*this));
  return values;
}

ComplexFunction ComplexFunction::derivative() const {
  return {real_.derivative(), imaginary_.derivative()};
}

ComplexFunction ComplexFunction::antiderivative() const {
  return {real_.antiderivative(), imaginary_.antiderivative()};
}

std::complex<double> ComplexFunction::integral() const {
  return {real_.integral(), imaginary_.integral()};
}

}  // namespace tiba
