// This is the dual simplex method, on either form of a basis. The arguments must outlive the engine.
//
// It needs no artificial bounds. Where a basis is not dual feasible it shifts the costs until it is,
// finds a feasible point, and then lets the primal simplex method finish with the true costs.
#pragma once

#include <memory>

#include "math/lp/engine.hpp"
#include "math/lp/kernels.hpp"
#include "math/util/stop.hpp"

namespace biperp::lp {

std::unique_ptr<Engine> make_tableau_engine(const LinearProgram& problem, const Kernels& kernels,
                                            const Stop& stop);
std::unique_ptr<Engine> make_revised_engine(const LinearProgram& problem, const Kernels& kernels,
                                            const Stop& stop);

}  // namespace biperp::lp
