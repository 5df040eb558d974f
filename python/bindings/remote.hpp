#pragma once

#include "bindings.hpp"
#include "solve/custody.hpp"

namespace biperp::python {

/// A search that is waiting for help. It is valid only during the call that it is passed to.
struct Tree {
  const Assignment& assignment;
  search::Lender& lender;
  const Stop& stop;
  LpEngine engine;
};

}  // namespace biperp::python
