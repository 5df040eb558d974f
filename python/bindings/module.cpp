#include "bindings.hpp"

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro chooses the parameter's type.
NB_MODULE(_core, module) {
  using namespace biperp::python;
  module.attr("version") = BIPERP_VERSION;
  const nb::exception<biperp::Error> error(module, "Error", PyExc_ValueError);
  error.attr("__doc__") =
      "Bad input, or a kind of model that is not solved. It gives the place and the cause.";
  bind_model(module);
  bind_files(module);
  bind_market_pickles();
  bind_remote(module);
  bind_solving(module);
}
