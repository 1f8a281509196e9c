// What the type of an expression says about it: dependence, linearity, order and smoothness.
#pragma once

#include <algorithm>
#include <array>

#include "tiba/dsl/node.hpp"

namespace tiba::detail {

/// How freely an expression may vary with x and t. Only a wild one can hide a narrow feature
/// between two samples.
enum class Shape { constant, affine, polynomial, tame, wild };

/// How a function passes on the shape of its argument.
enum class Manner {
  wave,       // sin, cos: tame for a polynomial argument
  algebraic,  // roots, powers, log: tame for an affine argument
  smooth,     // any other analytic function
  tabulated,  // has corners, at places that it declares
  opaque,     // may have corners or jumps anywhere
};

/// What a function does with a complex argument.
enum class OnComplex {
  refused,
  analytic,  // apart from poles
  cut,       // analytic, but for a jump across a branch cut
  by_parts,  // it stands for a function of the real and the imaginary part
};

/// The highest power at which the eigenvalue may enter.
inline constexpr int max_eigenvalue_degree = 4;

/// Degree in some unknowns; 2 stands for anything that is not affine. That in the parameters is
/// counted up to max_eigenvalue_degree, and one more stands for anything beyond.
struct Degree {
  int joint = 0;
  int in_functions = 0;
  int in_parameters = 0;
};

struct Facts {
  bool on_x = false;
  bool on_t = false;
  bool has_input = false;  // reads a value that the solver supplies
  bool has_kernel_integral = false;
  bool has_one_sided = false;
  bool rough = false;           // may have a corner or a jump
  bool rough_flux = false;      // differentiates something rough
  bool moving_feature = false;  // may have a narrow feature or jump that depends on an unknown
  bool moving_corner = false;   // may have a corner or a jump whose place depends on an unknown
  bool may_step = false;        // may jump or step, in x or t, where an input decides
  bool rough_input = false;   // may have a corner or a jump in an input, even one that is a number
  bool explicit_x = false;    // x itself appears, and not only through an unknown
  bool is_complex = false;    // its value is
  bool has_complex = false;   // a complex value, or a word for one, appears in it
  bool not_analytic = false;  // may read the parts of an input one by one, as conj does
  bool has_element = false;   // of an unknown_array
  bool moving_point = false;  // a point or a limit of integration in it is a parameter
  bool has_dirac = false;
  bool stray_dirac = false;  // one that is not a term, or a term's only such factor
  bool has_sensitivity = false;
  GivenSet givens = 0;           // those that it depends on
  GivenSet stepping_givens = 0;  // those that may decide where it jumps or steps
  GivenSet rough_givens = 0;     // those in which it may have a corner or a jump
  int order = 0;
  Degree degree{};
  Shape shape = Shape::constant;
};

template <class... All>
constexpr Facts merged(const All&... all) {
  Facts sum;
  for (const Facts& part : {Facts{}, all...}) {
    sum.on_x |= part.on_x;
    sum.on_t |= part.on_t;
    sum.has_input |= part.has_input;
    sum.has_kernel_integral |= part.has_kernel_integral;
    sum.has_one_sided |= part.has_one_sided;
    sum.rough |= part.rough;
    sum.rough_flux |= part.rough_flux;
    sum.moving_feature |= part.moving_feature;
    sum.moving_corner |= part.moving_corner;
    sum.may_step |= part.may_step;
    sum.stepping_givens |= part.stepping_givens;
    sum.rough_input |= part.rough_input;
    sum.rough_givens |= part.rough_givens;
    sum.explicit_x |= part.explicit_x;
    sum.is_complex |= part.is_complex;
    sum.has_complex |= part.has_complex;
    sum.not_analytic |= part.not_analytic;
    sum.has_element |= part.has_element;
    sum.moving_point |= part.moving_point;
    sum.has_dirac |= part.has_dirac;
    sum.stray_dirac |= part.stray_dirac;
    sum.has_sensitivity |= part.has_sensitivity;
    sum.givens |= part.givens;
    sum.order = std::max(sum.order, part.order);
    sum.degree = {std::max(sum.degree.joint, part.degree.joint),
                  std::max(sum.degree.in_functions, part.degree.in_functions),
                  std::max(sum.degree.in_parameters, part.degree.in_parameters)};
    sum.shape = std::max(sum.shape, part.shape);
  }
  return sum;
}

constexpr Degree product_degree(const Degree& a, const Degree& b) {
  return {std::min(2, a.joint + b.joint), std::min(2, a.in_functions + b.in_functions),
          std::min(max_eigenvalue_degree + 1, a.in_parameters + b.in_parameters)};
}

constexpr Facts product_facts(const Facts& a, const Facts& b) {
  Facts facts = merged(a, b);
  facts.degree = product_degree(a.degree, b.degree);
  facts.stray_dirac |= a.has_dirac && b.has_dirac;
  if (a.shape != Shape::constant && b.shape != Shape::constant) {
    facts.shape = std::max(facts.shape, Shape::polynomial);
  }
  return facts;
}

constexpr Facts function_facts(Manner manner, Facts facts) {
  facts.degree = product_degree(facts.degree, facts.degree);
  facts.stray_dirac |= facts.has_dirac;
  facts.degree.in_parameters = facts.degree.in_parameters > 0 ? max_eigenvalue_degree + 1 : 0;
  const bool rough = manner == Manner::tabulated || manner == Manner::opaque;
  const bool tame = (manner == Manner::wave && facts.shape <= Shape::polynomial) ||
                    (manner == Manner::algebraic && facts.shape == Shape::affine);
  if (facts.shape != Shape::constant) {
    facts.shape = tame ? Shape::tame : Shape::wild;
  }
  facts.rough |= rough && (facts.on_x || facts.on_t);
  facts.moving_corner |= facts.has_input && facts.on_x && rough;
  facts.rough_input |= facts.has_input && rough;
  facts.rough_givens |= rough ? facts.givens : 0;
  if (manner != Manner::wave && (facts.on_x || facts.on_t)) {
    facts.may_step |= facts.has_input;
    facts.stepping_givens |= facts.givens;
  }
  facts.moving_feature |= facts.has_input && facts.on_x && (rough || facts.explicit_x);
  return facts;
}

template <class Tag>
constexpr Facts leaf_facts() {
  Facts facts;
  if constexpr (Tag::role == Role::x || Tag::role == Role::t) {
    facts.on_x = facts.explicit_x = Tag::role == Role::x;
    facts.on_t = Tag::role == Role::t;
    facts.shape = Shape::affine;
  } else if constexpr (Tag::role == Role::unknown) {
    facts.on_x = !Tag::at_t;
    facts.on_t = Tag::at_t;
    facts.has_input = true;
    facts.order = Tag::order;
    facts.degree = {1, 1, 0};
    facts.has_element = ElementTag<Tag>;
    facts.is_complex = Tag::part == Part::whole;
  } else if constexpr (Tag::role == Role::parameter) {
    facts.has_input = true;
    facts.degree = {1, 0, 1};
    facts.is_complex = Tag::part == Part::whole;
  } else if constexpr (Tag::role == Role::dirac) {
    facts.on_x = facts.rough = facts.has_dirac = true;
    facts.shape = Shape::tame;
  } else {
    facts.is_complex = std::same_as<Tag, ComplexNumberTag>;
  }
  return facts;
}

/// Whether the solver computes nodes of this role from their operand, and supplies the result.
constexpr bool is_nested(Role role) {
  return role == Role::point || role == Role::integrate || role == Role::fredholm ||
         role == Role::volterra;
}

template <class Tag>
constexpr Facts nested_facts(const Facts& inner) {
  constexpr bool over_t = Tag::role == Role::fredholm || Tag::role == Role::volterra;
  Facts facts;
  facts.on_x = over_t;
  facts.on_t = inner.on_t && !over_t;
  facts.has_input = true;
  facts.has_kernel_integral = over_t || inner.has_kernel_integral;
  facts.has_one_sided = inner.has_one_sided;
  facts.is_complex = inner.is_complex;
  facts.has_complex = inner.has_complex;
  facts.not_analytic = inner.not_analytic;
  facts.order = inner.order;
  facts.degree = inner.degree;
  facts.has_element = inner.has_element;
  facts.moving_point = inner.moving_point;
  facts.stray_dirac = inner.has_dirac || inner.stray_dirac;
  facts.has_sensitivity = inner.has_sensitivity;
  facts.givens = inner.givens;
  facts.rough_input = inner.rough_input;
  facts.rough_givens = inner.rough_givens;
  if constexpr (requires { requires Tag::moves; }) {
    facts.moving_point = true;
    facts.degree.joint = 2;
  }
  if constexpr (Tag::role == Role::point) {
    facts.has_one_sided |= Tag::side != Side::both;
  }
  return facts;
}

template <class Tag>
constexpr OnComplex on_complex() {
  if constexpr (requires { Tag::on_complex; }) {
    return Tag::on_complex;
  } else {
    return OnComplex::refused;
  }
}

/// A complex argument may pass close to a pole without meeting it, so no function of one is tame.
template <class Tag>
constexpr Facts call_facts(const Facts& arguments) {
  const Manner of_complex = on_complex<Tag>() == OnComplex::cut ? Manner::opaque : Manner::smooth;
  Facts facts = function_facts(arguments.is_complex ? of_complex : Tag::manner, arguments);
  facts.not_analytic |=
      on_complex<Tag>() == OnComplex::by_parts && arguments.is_complex && arguments.has_input;
  if constexpr (requires { Tag::gives_complex; }) {
    facts.is_complex = Tag::gives_complex;
  } else if constexpr (on_complex<Tag>() == OnComplex::by_parts) {
    facts.is_complex = false;
  }

  return facts;
}

template <class E>
inline constexpr Facts facts_v{};

template <class Tag, class... Operands>
constexpr Facts node_facts() {
  constexpr Role role = Tag::role;
  constexpr std::array<Facts, sizeof...(Operands)> of{facts_v<Operands>...};
  Facts facts = merged(facts_v<Operands>...);
  if constexpr (role == Role::series) {
    facts = facts_v<typename Tag::Term>;
  } else if constexpr (of.empty()) {
    facts = leaf_facts<Tag>();
  } else if constexpr (is_nested(role)) {
    facts = nested_facts<Tag>(facts);
  } else if constexpr (role == Role::multiply) {
    facts = product_facts(of[0], of[1]);
  } else if constexpr (role == Role::divide) {
    facts = product_facts(
        of[0], function_facts(of[1].is_complex ? Manner::smooth : Manner::algebraic, of[1]));
  } else if constexpr (role == Role::complex) {
    facts.is_complex = true;
  } else if constexpr (role == Role::part || role == Role::conjugate) {
    facts.is_complex &= role == Role::conjugate;
    facts.has_complex = true;
    facts.not_analytic = facts.has_input;
  } else if constexpr (role == Role::function) {
    static_assert(on_complex<Tag>() != OnComplex::refused || !(facts_v<Operands>.is_complex || ...),
                  "tiba: this function takes only real arguments; apply it to real(z), imag(z) or "
                  "abs(z)");
    facts = call_facts<Tag>(facts);
    if (Tag::manner == Manner::tabulated && (std::same_as<Operands, X> && ...)) {
      facts.shape = Shape::tame;
    }
  } else if constexpr (role == Role::comparison) {
    facts = function_facts(Manner::opaque, facts);
  } else if constexpr (role == Role::where) {
    facts.degree = product_degree(of[0].degree, merged(of[1], of[2]).degree);
  } else if constexpr (role == Role::derivative) {
    facts = of[1];
    facts.on_x |= of[0].on_x;
    facts.rough |= of[0].rough;
    facts.rough_flux = facts.rough;
    facts.stray_dirac = of[0].has_dirac || of[0].stray_dirac;
    facts.is_complex = of[0].is_complex;
    facts.has_complex |= of[0].has_complex;
    facts.not_analytic = of[0].not_analytic;
    facts.givens = of[0].givens;
    facts.rough_input |= of[0].rough_input;
    facts.rough_givens |= of[0].rough_givens;
  }
  facts.has_complex |= facts.is_complex;
  if constexpr (requires { Tag::givens; }) {
    facts.givens |= Tag::givens;
  } else if constexpr (role == Role::unknown || role == Role::parameter) {
    const bool is_part = Tag::part == Part::real || Tag::part == Part::imaginary;
    facts.has_sensitivity =
        (is_part ? whole_name(Tag::name) : Tag::name).starts_with(sensitivity_opening);
  }
  return facts;
}

template <class Tag, class... Operands>
inline constexpr Facts facts_v<Node<Tag, Operands...>> = node_facts<Tag, Operands...>();

template <class E>
using ValueOf = std::conditional_t<facts_v<E>.is_complex, Complex, double>;

template <class E, class Value>
struct HasValueOf : std::is_same<ValueOf<E>, Value> {};

}  // namespace tiba::detail
