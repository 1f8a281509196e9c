// The core's door into the public value types.
#pragma once

#include "result/answer.hpp"
#include "tiba/branch.hpp"
#include "tiba/fit.hpp"

namespace tiba::detail {

struct Access {
  static Function function(std::shared_ptr<const Curve> curve, std::string name = "f") {
    Function made;
    made.name_ = std::move(name);
    made.curve_ = std::move(curve);
    return made;
  }
  static Solution solution(std::shared_ptr<const Answer> answer, Report report) {
    return {std::move(answer), std::move(report)};
  }
  static Branch branch(std::shared_ptr<const BranchContents> contents) {
    return Branch(std::move(contents));
  }
  static const BranchContents& contents(const Branch& branch) { return branch.contents(); }
  static void set_contents(Fit& fit, std::shared_ptr<const FitContents> contents) {
    fit.contents_ = std::move(contents);
  }
  /// Null if the fit holds no values.
  static const FitContents* contents(const Fit& fit) { return fit.contents_.get(); }
  static const Curve& curve(const Function& function) { return *function.checked(); }
  static const std::string& name(const Function& function) { return function.name_; }
  static const Answer& answer(const Solution& solution) { return solution.checked(); }
};

}  // namespace tiba::detail
