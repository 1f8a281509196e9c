// Unknowns whose number is known only at run time.
#pragma once

#include <stdexcept>

#include "tiba/dsl/print.hpp"

namespace tiba::detail {

/// Of one problem, where a complex one counts as two. Joining the panels takes time that grows as
/// the cube of their number, and memory that grows as its square.
inline constexpr int most_unknown_functions = 1024;

template <Name N, Part P>
class UnknownArray {
 public:
  /// Throws std::invalid_argument unless the size is from 1 to the limit.
  template <std::integral Size>
  explicit UnknownArray(Size size) : size_(static_cast<int>(size)) {
    constexpr int limit = most_unknown_functions / (P == Part::whole ? 2 : 1);
    if (size < 1 || static_cast<double>(size) > limit) {
      throw std::invalid_argument(
          joined({"tiba: the array ", N.text, " must have from 1 to ", std::to_string(limit),
                  " unknowns, but its size is ", std::to_string(size)}));
    }
  }

  [[nodiscard]] int size() const { return size_; }

  /// Throws std::invalid_argument if there is no such element.
  template <std::integral Index>
  auto operator[](Index index) const {
    if (static_cast<double>(index) < 0 || static_cast<double>(index) >= size_) {
      throw std::invalid_argument(joined({"tiba: there is no ", N.text, "[", std::to_string(index),
                                          "]; the array runs from ", element_text(N.text, 0),
                                          " to ", element_text(N.text, size_ - 1)}));
    }
    return make_node(UnknownTag<N, 0, false, P, Element>{{}, {static_cast<int>(index), size_}});
  }

 private:
  int size_;
};

}  // namespace tiba::detail

namespace tiba {

/// The unknown functions c[0] to c[n - 1]: const unknown_array<"c"> c(n);
template <detail::Name N>
using unknown_array = detail::UnknownArray<N, detail::Part::none>;

/// The same for complex functions of the real x.
template <detail::Name N>
using complex_unknown_array = detail::UnknownArray<N, detail::Part::whole>;

}  // namespace tiba
