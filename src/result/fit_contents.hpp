// What a Fit holds beside its public fields.
#pragma once

#include <string>

#include "numeric/basics.hpp"
#include "tiba/detail/settings.hpp"
#include "tiba/function.hpp"

namespace tiba::detail {

struct FittedData {
  std::string name;  // of the expression
  std::shared_ptr<const DataPoints> data;
  std::optional<Function> curve;  // none for a number
  Vector fitted;
};

struct FitContents {
  std::vector<std::string> names;  // of the estimated parameters
  Vector values;
  Vector covariance;  // empty unless a least sum of squares was found
  std::vector<FittedData> sets;
};

}  // namespace tiba::detail
