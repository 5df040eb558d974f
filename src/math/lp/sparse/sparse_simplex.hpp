// This is the simplex method for large sparse LPs. A pivot costs only the entries that it touches.
//
// The dual method (sparse_dual.hpp) makes the point feasible, and the primal method (sparse_primal.hpp)
// finishes.
#pragma once

#include <memory>

#include "math/lp/engine.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

/// The arguments must outlive the engine.
std::unique_ptr<Engine> make_sparse_engine(const LinearProgram& problem, const Stop& stop);

}  // namespace biperp::lp
