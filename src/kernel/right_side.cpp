#include "tiba/detail/right_side.hpp"

#include <bit>
#include <cstring>

#include "kernel/plain_kernels.hpp"
#include "numeric/basics.hpp"
#include "tiba/detail/composite.hpp"
#include "tiba/dsl/impulse.hpp"
#include "tiba/dsl/print.hpp"

namespace tiba::detail {
namespace {

/// Calls the user's function once for all the equations, which ask for the same points in turn.
class SharedSlopes {
 public:
  explicit SharedSlopes(RightSide right_side)
      : right_side_(std::move(right_side)),
        parts_(right_side_.names[1].empty() ? 1 : 2),
        size_(parts_ * right_side_.size),
        values_(size_ + parts_ * RightSide::spare_elements, Dual<double>(past_end, 0)),
        slopes_(values_.size()) {}

  /// The inputs are every value, then the equation's own derivative.
  void evaluate(int equation, const Batch& batch) {
    const int points = batch.count;
    if (!is_current(batch)) {
      update(batch);
    }
    for (int k = 0; k < points; ++k) {
      batch.values[k] = batch.inputs[size_][k] - results_[equation * points + k];
    }
    if (!batch.ignores_partials) {
      for (int j = 0; j < size_; ++j) {
        std::copy_n(&partials_[(static_cast<std::size_t>(j) * size_ + equation) * points], points,
                    batch.partials[j]);
      }
      std::fill_n(batch.partials[size_], points, 1.0);
    }
  }

 private:
  /// Any arithmetic changes its bits, so it shows whether a slope has been touched at all.
  static constexpr double unset = std::numeric_limits<double>::signaling_NaN();
  static constexpr double past_end = std::numeric_limits<double>::quiet_NaN();

  [[nodiscard]] bool is_current(const Batch& batch) const {
    bool same = count(arguments_) == (size_ + 1) * batch.count &&
                (batch.ignores_partials || !partials_.empty());
    for (int j = 0; j <= size_ && same; ++j) {
      same = std::memcmp(&arguments_[j * batch.count], j < size_ ? batch.inputs[j] : batch.x,
                         batch.count * sizeof(double)) == 0;
    }
    return same;
  }

  void call(double x, double first_slopes) {
    std::fill(slopes_.begin(), slopes_.end(), Dual<double>(first_slopes, 0));
    right_side_.call(x, values_.data(), slopes_.data());
  }

  [[noreturn]] void reject(std::string_view deed, int number) const {
    const std::string_view array =
        parts_ == 1 ? right_side_.names[0] : whole_name(right_side_.names[0]);
    throw std::invalid_argument(
        joined({"tiba: the function given to first_order_system ", deed,
                element_text(array, number / parts_), "; the array runs from ",
                element_text(array, 0), " to ", element_text(array, right_side_.size - 1)}));
  }

  /// A value past the end shows as a NaN that goes away when that value is a number.
  void require_no_read_past_end(double x) {
    const auto count_of_nans = [&] {
      call(x, 0);
      return std::count_if(slopes_.begin(), slopes_.end(),
                           [](const Dual<double>& slope) { return std::isnan(slope.value); });
    };
    if (count_of_nans() == 0) {
      return;
    }
    std::fill(values_.begin() + size_, values_.end(), Dual<double>(1, 0));
    const auto own_nans = count_of_nans();
    for (int j = size_; j < count(values_); ++j) {
      values_[j].value = past_end;
      if (count_of_nans() > own_nans) {
        reject("reads ", j);
      }
    }
  }

  void require_each_slope_set(double x) {
    call(x, unset);
    for (int j = 0; j < count(slopes_); j += parts_) {
      const bool is_set =
          std::bit_cast<std::uint64_t>(slopes_[j].value) != std::bit_cast<std::uint64_t>(unset);
      if (is_set != (j < size_)) {
        reject(is_set ? "sets a slope for " : "sets no slope for ", j);
      }
    }
  }

  void update(const Batch& batch) {
    const int points = batch.count;
    arguments_.clear();
    results_.resize(static_cast<std::size_t>(size_) * points);
    partials_.resize(batch.ignores_partials ? 0 : size_ * results_.size());
    for (int k = 0; k < points; ++k) {
      for (int j = 0; j < size_; ++j) {
        values_[j] = batch.inputs[j][k];
      }
      if (!std::exchange(is_checked_, true)) {
        require_no_read_past_end(batch.x[k]);
        require_each_slope_set(batch.x[k]);
      }
      for (int j = 0; j < (batch.ignores_partials ? 1 : size_); ++j) {
        values_[j].slope = 1;
        call(batch.x[k], 0);
        values_[j].slope = 0;
        // An infinite slope counts as zero, as it does in any other kernel.
        for (int i = 0; i < size_ && !batch.ignores_partials; ++i) {
          partials_[(static_cast<std::size_t>(j) * size_ + i) * points + k] =
              std::isfinite(slopes_[i].slope) ? -slopes_[i].slope : 0.0;
        }
      }
      for (int i = 0; i < size_; ++i) {
        results_[i * points + k] = slopes_[i].value;
      }
    }
    for (int j = 0; j <= size_; ++j) {
      const double* const row = j < size_ ? batch.inputs[j] : batch.x;
      arguments_.insert(arguments_.end(), row, row + points);
    }
  }

  RightSide right_side_;
  int parts_;
  int size_;  // in real numbers
  bool is_checked_ = false;
  std::vector<Dual<double>> values_;
  std::vector<Dual<double>> slopes_;
  Vector arguments_;  // of the latest update: each value at each point, then the points
  Vector results_;
  Vector partials_;  // by each value in turn, of each equation
};

struct SlopeEquation {
  SharedSlopes* slopes;
  int index;
};

void evaluate_slope_equation(const void* expression, const Batch& batch) {
  const auto& [slopes, index] = *static_cast<const SlopeEquation*>(expression);
  slopes->evaluate(index, batch);
}

}  // namespace

void add_right_side(Model& model, RightSide right_side, bool with_seams) {
  Program& program = model.program;
  const int parts = right_side.names[1].empty() ? 1 : 2;
  std::vector<Input> inputs;
  for (int j = 0; j < parts * right_side.size; ++j) {
    const Part part = parts == 1 ? Part::none : (j % 2 == 0 ? Part::real : Part::imaginary);
    inputs.push_back({.name = element_name(program, right_side.names[j % parts], part,
                                           {j / parts, right_side.size}),
                      .part = part});
  }
  SharedSlopes& slopes = program.keep(SharedSlopes(std::move(right_side)));
  inputs.emplace_back();
  for (int i = 0; i + 1 < count(inputs); ++i) {
    inputs.back() = inputs[i];
    inputs.back().order = 1;
    if (with_seams) {
      const Symbol unknown{.name = inputs[i].name, .part = inputs[i].part};
      model.seam_writers.push_back(
          {count(model.equations), 1,
           [unknown](Program& into, const Seam& seam, std::vector<int>& kernels) {
             kernels.push_back(add_jump(into, unknown, 0, seam.at));
           }});
    }
    model.equations.push_back(program.add({.expression = &program.keep(SlopeEquation{&slopes, i}),
                                           .prepare = prepare_nothing,
                                           .evaluate = evaluate_slope_equation,
                                           .reads_x = true,
                                           .moving_feature = true,
                                           .moving_corner = true,
                                           .rough_input = true,
                                           .continues_relation = inputs[i].part == Part::imaginary},
                                          inputs));
  }
}

}  // namespace tiba::detail
