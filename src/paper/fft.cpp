#include "paper/fft.hpp"

#ifdef TIBA_WITH_FFTW

#include <fftw3.h>

#include <bit>
#include <mutex>
#include <new>

namespace tiba::detail {
namespace {

/// FFTW's planner is not thread-safe; only running a plan is.
std::mutex planner_mutex;

/// Generous bounds on the bytes for each sample that FFTW takes for its plans. A length with a
/// large prime factor becomes a convolution several times as long.
constexpr std::size_t power_of_two_bytes = 24;
constexpr std::size_t any_length_bytes = 160;

/// FFTW aborts if it runs out of memory, so the room is tried first.
bool has_room_to_plan(std::size_t length) {
  void* const room =
      fftw_malloc(length * (std::has_single_bit(length) ? power_of_two_bytes : any_length_bytes));
  const bool found = room != nullptr;
  fftw_free(room);
  return found;
}

fftw_complex* as_fftw(std::complex<double>* modes) {
  return reinterpret_cast<fftw_complex*>(modes);
}

}  // namespace

// A plan with FFTW_ESTIMATE is cheap once FFTW has seen its length. None outlives its solve, so a
// program that calls fftw_cleanup between solves stays valid.
struct RealFft::Plans {
  fftw_plan forward;
  fftw_plan backward;

  Plans(int length, double* samples, fftw_complex* modes) {
    const std::scoped_lock lock(planner_mutex);
    forward = fftw_plan_dft_r2c_1d(length, samples, modes, FFTW_ESTIMATE);
    backward = fftw_plan_dft_c2r_1d(length, modes, samples, FFTW_ESTIMATE);
  }
  Plans(const Plans&) = delete;
  Plans& operator=(const Plans&) = delete;
  ~Plans() {
    const std::scoped_lock lock(planner_mutex);
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
  }
};

void RealFft::Free::operator()(void* memory) const { fftw_free(memory); }

RealFft::RealFft(int length)
    : samples_(fftw_alloc_real(length)),
      modes_(reinterpret_cast<std::complex<double>*>(fftw_alloc_complex(length / 2 + 1))) {
  if (!samples_ || !modes_ || !has_room_to_plan(length)) {
    throw std::bad_alloc();
  }
  plans_ = std::make_shared<const Plans>(length, samples(), as_fftw(modes()));
}

void RealFft::to_modes() { fftw_execute(plans_->forward); }

void RealFft::to_samples() { fftw_execute(plans_->backward); }

}  // namespace tiba::detail

#else

#include <stdexcept>

namespace tiba::detail {

RealFft::RealFft(int /*length*/) {
  throw std::invalid_argument(
      "tiba: the paper's grid needs FFTW, and this build has none; configure tiba with "
      "-DTIBA_WITH_FFTW=ON, or leave out uniform_grid to use panels");
}

// No object exists to call these on.
void RealFft::Free::operator()(void* /*memory*/) const {}
void RealFft::to_modes() {}
void RealFft::to_samples() {}

}  // namespace tiba::detail

#endif
