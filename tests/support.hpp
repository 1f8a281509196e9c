// What every test file needs.
#pragma once

#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <functional>
#include <numbers>
#include <tiba/tiba.hpp>

using namespace tiba;
using namespace tiba::symbols;
using std::numbers::pi;

inline constexpr unknown<"u"> u;
inline constexpr unknown<"v"> v;
inline constexpr parameter<"k"> k;

using RealFunction = std::function<double(double)>;

inline auto near(double value, double relative = 1e-8) {
  return Catch::Matchers::WithinAbs(value, relative * (value == 0 ? 1 : std::abs(value)));
}

inline bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The largest error relative to the largest magnitude, on points that crowd towards both ends.
inline double true_error(const RealFunction& found, const RealFunction& exact, double from,
                         double to) {
  double error = 0;
  double size = 0;
  for (int i = 0; i <= 400; ++i) {
    const double close = std::pow(10.0, -i / 40.0);
    for (const double fraction : {i / 400.0, close, 1 - close}) {
      const double at = std::min(to, from + (to - from) * fraction);
      const double gap = std::abs(found(at) - exact(at));
      error = gap <= error ? error : gap;
      size = std::max(size, std::abs(exact(at)));
    }
  }
  return error / size;
}

/// The message of the exception of type E that `action` throws.
template <class E>
std::string thrown(const std::function<void()>& action) {
  try {
    action();
  } catch (const E& error) {
    return error.what();
  }
  return "nothing was thrown";
}
