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

  static Pack magnitude(Pack pack) {
    return reinterpret_cast<Pack>(reinterpret_cast<typename VectorOf<Lanes>::Bits>(pack) &
                                  INT64_MAX);
  }

  /// None may be NaN.
  static double largest_lane(Pack pack) {
    double lanes[Lanes];
    at(lanes).lanes = pack;
#pragma GCC unroll 3
    for (int half = Lanes / 2; half > 0; half /= 2) {
#pragma GCC unroll 4
      for (int i = 0; i < half; ++i) {
        lanes[i] = lanes[half + i] > lanes[i] ? lanes[half + i] : lanes[i];
      }
    }
    return lanes[0];
  }
};

}  // namespace tiba::detail
