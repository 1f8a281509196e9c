// Everything but the paper's matrices, which are in <tiba/paper.hpp>.
#pragma once

#include "tiba/diagram.hpp"
#include "tiba/dsl/derivative.hpp"
#include "tiba/dsl/dirac.hpp"
#include "tiba/dsl/functionals.hpp"
#include "tiba/dsl/misuse.hpp"
#include "tiba/dsl/print.hpp"
#include "tiba/dsl/sensitivity.hpp"
#include "tiba/dsl/symbols.hpp"
#include "tiba/dsl/table.hpp"
#include "tiba/fit_output.hpp"
#include "tiba/fitting.hpp"
#include "tiba/output.hpp"
#include "tiba/solve.hpp"
#include "tiba/systems.hpp"
