#include "pencil/field.hpp"

namespace tiba::detail {

void add_scaled(Field& to, Complex factor, const Field& from, int first) {
  const auto add = [&](Vector& sum, double weight, const Vector& part) {
    if (weight != 0 && !part.empty()) {
      sum.resize(to.real.size());
      add_scaled(sum.data(), weight, part.data() + first, to.size());
    }
  };
  add(to.real, factor.real(), from.real);
  add(to.real, -factor.imag(), from.imaginary);
  add(to.imaginary, factor.imag(), from.real);
  add(to.imaginary, factor.real(), from.imaginary);
}

void scale(Field& field, double factor) {
  for (Vector* const part : {&field.real, &field.imaginary}) {
    std::transform(part->begin(), part->end(), part->begin(),
                   [factor](double entry) { return factor * entry; });
  }
}

Complex inner(const Field& a, const Field& b, int first) {
  const auto sum = [first](const Vector& left, const Vector& right) {
    return left.empty() || right.empty()
               ? 0.0
               : dot(left.data() + first, right.data() + first, count(left) - first);
  };
  return {sum(a.real, b.real) + sum(a.imaginary, b.imaginary),
          sum(a.real, b.imaginary) - sum(a.imaginary, b.real)};
}

Field combination(std::span<const Field> fields, const Complex* weights) {
  Field sum{Vector(fields.front().real.size()), {}};
  for (const Field& field : fields) {
    add_scaled(sum, *weights++, field);
  }
  return sum;
}

}  // namespace tiba::detail
