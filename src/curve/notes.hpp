// What a curve's series cannot say: how far each piece can be trusted, and what happens at
// singular points and towards infinity.
#pragma once

#include <array>
#include <optional>

#include "numeric/basics.hpp"

namespace tiba::detail {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

enum class Flaw {
  none,
  undefined,  // the function has no value
  drowned,    // it has one, but the errors of its inputs or its own roughness hide it
};

/// A stretch that ends at a singular point or at infinity. On it the function is
/// value + rate * (s^exponent - 1) / exponent, where s = (x - origin) / (rim - origin).
struct Cap {
  double origin = 0;
  double rim = 0;
  double value = 0;
  double rate = 0;
  double exponent = 1;
  double limit = 0;  // infinite at a pole; NaN if there is none, or it cannot be found
  double limit_error = 0;
  double area = 0;        // infinite if it diverges; NaN if it cannot be found
  double area_error = 0;  // less the doubt in the pieces before it that the area makes up for

  bool is_rough = false;  // it gives the trend, but no value between the rim and the limit

  /// The order-th derivative.
  [[nodiscard]] double at(double x, int order = 0) const {
    const double s = std::abs((x - origin) / (rim - origin));
    if (std::isnan(limit) || (order == 0 && (s == 0 || std::isinf(s)))) {
      return limit;
    }
    if (order == 0) {
      return std::isfinite(limit) ? limit + (value - limit) * std::pow(s, exponent)
                                  : value + rate * std::expm1(exponent * std::log(s)) / exponent;
    }
    double factor = rate / (rim - origin);
    for (int k = 1; k < order; ++k) {
      factor *= (exponent - k) / (rim - origin);
    }
    return factor == 0 ? 0.0 : factor * std::pow(s, exponent - order);
  }
};

/// About one piece, or the stretch from a last edge to infinity. A flawed piece has a NaN series.
struct Note {
  Flaw flaw = Flaw::none;
  double error = 0;      // of its values
  double doubt = 0;      // that error, less what a high derivative is expected to lose
  double roughness = 0;  // the part of the error that is not smooth
  double mean = 0;
  double size = 0;  // the mean magnitude
  double low = 0;   // bounds on its values, errors included
  double high = 0;
  std::optional<Cap> cap;
};

struct Notes {
  std::vector<Note> pieces;
  std::array<Note, 2> far;       // at an endless end, each has a cap
  std::array<double, 2> core{};  // the finite part that is worth a table
  double scale = 0;              // the size that errors are judged against
  double leniency = 1;           // that scale over the function's own, if its terms cancel
  double allowed = 0;            // the relative doubt beyond which a query throws
};

}  // namespace tiba::detail
