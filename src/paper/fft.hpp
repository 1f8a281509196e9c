// Real Fourier transforms through FFTW. Nothing else in the library calls it.
#pragma once

#include <complex>
#include <memory>

namespace tiba::detail {

/// Unnormalised transforms between `length` samples and length / 2 + 1 modes, in buffers of its
/// own. One object serves one thread.
class RealFft {
 public:
  /// Throws std::invalid_argument in a build without FFTW.
  explicit RealFft(int length);

  [[nodiscard]] double* samples() { return samples_.get(); }
  [[nodiscard]] std::complex<double>* modes() { return modes_.get(); }
  void to_modes();
  /// Overwrites the modes too.
  void to_samples();

 private:
  struct Free {
    void operator()(void* memory) const;
  };
  struct Plans;
  std::unique_ptr<double, Free> samples_;
  std::unique_ptr<std::complex<double>, Free> modes_;
  std::shared_ptr<const Plans> plans_;
};

}  // namespace tiba::detail
