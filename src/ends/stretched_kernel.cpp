#include "ends/stretched_kernel.hpp"

#include "curve/notes.hpp"
#include "ends/differences.hpp"

namespace tiba::detail {
namespace {

/// The data may be any callable, so its change with x comes from a central difference. A step of
/// this share of the moving part leaves ten digits. It affects the Jacobian alone, and not the
/// residual.
constexpr double difference_step = 1e-6;

/// At this share of a panel, sharp differences err about as little by their step as by rounding. A
/// panel counts as at least the second share of the interval.
constexpr double careful_step = 2e-3;
constexpr double least_span = 1e-6;

/// Room on the stack for the rows of a kernel with a few inputs.
using Rows = Small<double, 256>;

/// Its inputs are the original's, less the ends, and then the position of each end.
struct StretchedKernel {
  struct Argument {
    int input = 0;  // or, for an end, which one
    bool is_end = false;
    int order = 0;
    bool at_t = false;
  };

  Kernel original;
  const Stretch* stretch = nullptr;
  SlopeFactor factor;
  std::vector<Argument> arguments;
  int first_position = 0;
};

class StretchedBatch {
 public:
  StretchedBatch(const StretchedKernel& kernel, const Batch& batch)
      : kernel_(kernel),
        stretch_(*kernel.stretch),
        batch_(batch),
        size_(batch.count),
        arguments_(count(kernel.arguments)),
        rows_(static_cast<std::size_t>(first_argument + 2 * arguments_ + kernel.original.knowns) *
                  size_,
              boost::container::default_init) {
    for (int e = 0; e < count(stretch_.ends); ++e) {
      positions_[e] = batch.inputs[kernel.first_position + e][0];
    }
    for (int a = 0; a < arguments_; ++a) {
      inputs_.push_back(row(first_argument + a));
      partials_.push_back(row(first_argument + arguments_ + a));
    }
  }

  void run() {
    for (const MovingEnd& end : stretch_.ends) {
      if (!(stretch_.slope(end.reference, positions_) > 0)) {
        std::fill_n(batch_.values, size_, not_a_number);
        std::for_each_n(batch_.partials,
                        wants_partials() ? kernel_.first_position + count(stretch_.ends) : 0,
                        [this](double* partials) { std::fill_n(partials, size_, 0.0); });
        return;
      }
    }
    scale_derivatives();
    evaluate_at(positions_, batch_.values, true);
    if (wants_partials()) {
      write_partials();
      for (int e = 0; e < count(stretch_.ends) && kernel_.original.reads_x; ++e) {
        add_change_of_data(e);
      }
    }
    for (int k = 0; k < size_; ++k) {
      batch_.values[k] *= weight(k);
    }
  }

 private:
  enum RowNumber { x_row, t_row, offset_row, x_slopes, t_slopes, first_argument };

  double* row(int number) { return rows_.data() + static_cast<std::size_t>(number) * size_; }
  double slope(int k, bool at_t) { return row(at_t ? t_slopes : x_slopes)[k]; }
  double weight(int k) {
    return integer_power(slope(k, kernel_.factor.at_t), kernel_.factor.power);
  }
  [[nodiscard]] bool reads_t() const { return kernel_.factor.at_t; }
  [[nodiscard]] bool wants_partials() const {
    return kernel_.original.has_partials && !batch_.ignores_partials;
  }

  void scale_derivatives() {
    for (int k = 0; k < size_; ++k) {
      row(x_slopes)[k] = stretch_.slope(batch_.x[k], positions_);
      row(t_slopes)[k] = reads_t() ? stretch_.slope(batch_.t[k], positions_) : 1.0;
    }
    for (int a = 0; a < arguments_; ++a) {
      const auto& [input, is_end, order, at_t] = kernel_.arguments[a];
      for (int k = 0; k < size_ && !is_end; ++k) {
        row(first_argument + a)[k] = batch_.inputs[input][k] / integer_power(slope(k, at_t), order);
      }
    }
  }

  /// With x, t and the ends as these positions have them, and the derivatives as they are.
  void evaluate_at(const Positions& positions, double* values, bool is_the_batch) {
    for (int a = 0; a < arguments_; ++a) {
      if (const auto& argument = kernel_.arguments[a]; argument.is_end) {
        std::fill_n(row(first_argument + a), size_,
                    stretch_.ends[argument.input].place(positions[argument.input]));
      }
    }
    for (int k = 0; k < size_; ++k) {
      row(x_row)[k] = stretch_.x(batch_.x[k], positions);
      if (reads_t()) {
        row(t_row)[k] = stretch_.x(batch_.t[k], positions);
        const double at_x = stretch_.slope(batch_.x[k], positions);
        row(offset_row)[k] = at_x == stretch_.slope(batch_.t[k], positions) && !is_across_a_kink(k)
                                 ? at_x * batch_.offset[k]
                                 : row(x_row)[k] - row(t_row)[k];
      }
    }
    const Batch own{.count = size_,
                    .x = row(x_row),
                    .t = row(t_row),
                    .offset = row(offset_row),
                    .knowns = row(first_argument + 2 * arguments_),
                    .inputs = inputs_.data(),
                    .values = values,
                    .partials = partials_.data(),
                    .pole_sides = is_the_batch ? batch_.pole_sides : nullptr,
                    .moduli = is_the_batch ? batch_.moduli : nullptr,
                    .ignores_partials = !is_the_batch || batch_.ignores_partials};
    kernel_.original.prepare(kernel_.original.expression, own);
    kernel_.original.evaluate(kernel_.original.expression, own);
  }

  [[nodiscard]] bool is_across_a_kink(int k) const {
    return std::any_of(stretch_.ends.begin(), stretch_.ends.end(), [&](const MovingEnd& end) {
      return end.share_slope(batch_.x[k]) != end.share_slope(batch_.t[k]);
    });
  }

  void write_partials() {
    for (int k = 0; k < size_; ++k) {
      // The relative change of the stretch's slope with an end's position.
      const auto strain = [&](int e, bool at_t) {
        return stretch_.ends[e].share_slope(at_t ? batch_.t[k] : batch_.x[k]) *
               stretch_.ends[e].unit / slope(k, at_t);
      };
      Positions by_position{};
      for (int e = 0; e < count(stretch_.ends); ++e) {
        by_position[e] = kernel_.factor.power * strain(e, kernel_.factor.at_t) * batch_.values[k];
      }
      for (int a = 0; a < arguments_; ++a) {
        const auto& [input, is_end, order, at_t] = kernel_.arguments[a];
        if (is_end) {
          by_position[input] +=
              kernel_.original.reads_x ? 0.0 : partials_[a][k] * stretch_.ends[input].unit;
          continue;
        }
        batch_.partials[input][k] =
            weight(k) * partials_[a][k] / integer_power(slope(k, at_t), order);
        for (int e = 0; e < count(stretch_.ends) && order > 0; ++e) {
          by_position[e] -= order * strain(e, at_t) * partials_[a][k] * inputs_[a][k];
        }
      }
      for (int e = 0; e < count(stretch_.ends); ++e) {
        batch_.partials[kernel_.first_position + e][k] = weight(k) * by_position[e];
      }
    }
  }

  /// As a share of the part that moves with an end.
  [[nodiscard]] double step_for(double moving_share, double unit) const {
    if (stretch_.panel_share == 0) {
      return difference_step;
    }
    // The points of a batch span a panel, or a piece of an integral, which resolves the data.
    const double span = std::abs((batch_.x[size_ - 1] - batch_.x[0]) / unit);
    return careful_step *
           std::max(least_span, span > 0 ? std::min(span, stretch_.panel_share) / moving_share
                                         : stretch_.panel_share);
  }

  /// x and the end move together, so that a term such as 1 / (T - x) keeps its place.
  void add_change_of_data(int e) {
    const MovingEnd& end = stretch_.ends[e];
    const double share = std::isinf(end.pivot) ? 1.0 : (end.reference - end.pivot) / end.unit;
    const double wanted =
        step_for(share, end.unit) * share * stretch_.slope(end.reference, positions_);
    const double step = (positions_[e] + wanted) - positions_[e];
    const auto after_steps = [&](int steps, double* values) {
      Positions moved = positions_;
      moved[e] += steps * step;
      evaluate_at(moved, values, false);
    };
    Rows changes(size_, boost::container::default_init);
    (stretch_.panel_share == 0 ? quick_changes : sharp_changes)(
        {batch_.values, static_cast<std::size_t>(size_)}, std::cref(after_steps), changes.data());
    for (int k = 0; k < size_; ++k) {
      batch_.partials[kernel_.first_position + e][k] += weight(k) * changes[k] / step;
    }
  }

  const StretchedKernel& kernel_;
  const Stretch& stretch_;
  const Batch& batch_;
  int size_;
  int arguments_;
  Positions positions_{1, 1};
  Rows rows_;  // those that are named, the arguments, their partials, and the knowns
  Small<const double*> inputs_;
  Small<double*> partials_;
};

void prepare_at_reference(const void* expression, const Batch& batch) {
  const Kernel& original = static_cast<const StretchedKernel*>(expression)->original;
  original.prepare(original.expression, batch);
}

void evaluate_stretched(const void* expression, const Batch& batch) {
  StretchedBatch(*static_cast<const StretchedKernel*>(expression), batch).run();
}

}  // namespace

void stretch_kernel(Program& program, int index, const Stretch& stretch,
                    std::span<const Symbol> parameters, SlopeFactor factor) {
  Kernel& kernel = program.kernels[index];
  StretchedKernel stretched{kernel, &stretch, factor, {}};
  std::vector<Input> inputs;
  bool is_touched = kernel.reads_x || factor.power > 0;
  for (const Input& input : program.inputs_of(kernel)) {
    const auto end =
        std::find_if(stretch.ends.begin(), stretch.ends.end(), [&](const MovingEnd& each) {
          return input.role == Role::parameter && input.name == parameters[each.parameter].name;
        });
    const bool is_end = end != stretch.ends.end();
    stretched.arguments.push_back(
        {is_end ? static_cast<int>(end - stretch.ends.begin()) : count(inputs), is_end, input.order,
         input.at_t});
    inputs.insert(inputs.end(), is_end ? 0 : 1, input);
    is_touched = is_touched || is_end || input.order > 0;
  }
  if (!is_touched) {
    return;
  }
  stretched.first_position = count(inputs);
  for (const MovingEnd& end : stretch.ends) {
    inputs.push_back({.role = Role::parameter, .name = parameters[end.parameter].name});
  }
  // The original's inputs stay in the program, where they must no longer stand for anything.
  std::fill_n(program.inputs.begin() + kernel.first_input, kernel.input_count,
              Input{.role = Role::zero, .name = {}});
  kernel.expression = &program.keep(std::move(stretched));
  kernel.prepare = prepare_at_reference;
  kernel.evaluate = evaluate_stretched;
  kernel.first_input = count(program.inputs);
  kernel.input_count = count(inputs);
  kernel.rough_partials = count(stretch.ends);
  kernel.is_symbol = false;
  program.inputs.insert(program.inputs.end(), inputs.begin(), inputs.end());
}

}  // namespace tiba::detail
