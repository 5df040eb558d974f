// These functions define the private module biperp._core. python/biperp/_core.pyi has its signatures.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <string_view>

#include "biperp/biperp.hpp"

namespace biperp::python {

namespace nb = nanobind;
using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

inline nb::bytes to_bytes(const std::string& bytes) { return nb::bytes(bytes.data(), bytes.size()); }
inline std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

void bind_model(nb::module_& module);
void bind_files(nb::module_& module);
void bind_market_pickles();
void bind_solving(nb::module_& module);
void bind_remote(nb::module_& module);

}  // namespace biperp::python
