// This shares independent tasks among threads.
#pragma once

#include <functional>

#include "math/util/stop.hpp"

namespace biperp {

/// Calls task(0), ..., task(tasks - 1) on up to `threads` threads, of which the caller's is one. After an
/// exception no further task starts, and the first exception is thrown again here. A WorkMeter sees only its
/// own thread's share.
void run_in_parallel(int tasks, int threads, const Stop& stop, const std::function<void(int)>& task);

}  // namespace biperp
