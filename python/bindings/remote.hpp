// This is the Python module's view of a search whose nodes go to a cluster's workers.
#pragma once

#include "bindings.hpp"
#include "solve/search_hooks.hpp"

namespace biperp::python {

/// A search that is waiting for help. It is valid only during the call that it is passed to.
struct Tree {
  const SearchInput& input;
  search::NodeDispatcher& dispatcher;
  const Stop& stop;
  LpEngine engine;
};

}  // namespace biperp::python
