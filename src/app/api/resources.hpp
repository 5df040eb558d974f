// These give the threads and the memory that a solve may use: what the options say, or else what the system
// allows.
#pragma once

#include "biperp/options.hpp"
#include "math/util/control_group.hpp"

namespace biperp {

int thread_count(const Options& options, const ControlGroup& group = ControlGroup::own());

/// In megabytes of the process's resident memory. It leaves room to return a result, and to write a
/// checkpoint.
double memory_limit_of(const Options& options, const ControlGroup& group = ControlGroup::own());

}  // namespace biperp
