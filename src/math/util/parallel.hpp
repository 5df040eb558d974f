// This shares independent tasks among threads.
#pragma once

#include <functional>

#include "math/util/stop.hpp"

namespace biperp {

/// Calls task(index, thread) for each index below `tasks`, on up to `threads` threads. These are numbered
/// from 0, which is the caller's. The first exception ends the other threads' work too, and is thrown again
/// here. A WorkMeter sees only its own thread's share.
void run_in_parallel(int tasks, int threads, const Stop& stop, const std::function<void(int, int)>& task);

/// Into how many parts to cut work of uneven density, so that these threads end at about the same time.
int parts_for(int threads);

}  // namespace biperp
