// Vectors of doubles that fill one register.
#pragma once

#include <cstdint>

namespace tiba::detail {

template <int Lanes>
struct VectorOf {
  typedef double Type  // NOLINT(modernize-use-using): GCC drops the attribute from an alias
      __attribute__((vector_size(8 * Lanes), may_alias));
  typedef std::int64_t Bits  // NOLINT(modernize-use-using)
      __attribute__((vector_size(8 * Lanes), may_alias));
  typedef std::int32_t Words  // NOLINT(modernize-use-using)
      __attribute__((vector_size(8 * Lanes)));
};

template <int Lanes>
struct Packs {
  using Pack = typename VectorOf<Lanes>::Type;

  /// Clang takes any reference to a bare vector to be aligned.
  struct __attribute__((packed, may_alias)) Unaligned {
    Pack lanes;
  };
  static Unaligned& at(double* data) { return *reinterpret_cast<Unaligned*>(data); }
  static const Unaligned& at(const double* data) {
    return *reinterpret_cast<const Unaligned*>(data);
  }
};

}  // namespace tiba::detail
