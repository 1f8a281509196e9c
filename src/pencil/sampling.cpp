#include "pencil/sampling.hpp"

namespace tiba::detail {

TaylorWeights sample_weights(int sample, int degree, double height) {
  TaylorWeights series{1.0};
  for (int other = 0; other <= degree; ++other) {
    for (int k = degree; k >= 0 && other != sample; --k) {
      series[k] =
          (series[k] * Complex(-sample_offsets[other], height) + (k > 0 ? series[k - 1] : 0.0)) /
          (sample_offsets[sample] - sample_offsets[other]);
    }
  }
  return series;
}

}  // namespace tiba::detail
