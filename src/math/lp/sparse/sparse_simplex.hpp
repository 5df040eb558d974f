// This is the simplex method for large sparse LPs. A pivot costs only the entries that it touches.
//
// The dual method has steepest-edge pricing and bound flips. Where a basis is not dual feasible it shifts the
// costs until it is, and the primal method, with Devex pricing, finishes with the true costs.
#pragma once

#include <memory>

#include "math/lp/engine.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

/// The arguments must outlive the engine.
std::unique_ptr<Engine> make_sparse_engine(const LinearProgram& problem, const Stop& stop);

}  // namespace biperp::lp
