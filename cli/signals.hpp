// This turns signals into a flag that the solver polls. Only the program installs handlers, never the
// library.
#pragma once

#include <atomic>

namespace biperp::cli {

/// From now on the flag is raised by Ctrl-C, by the signals with which terminals and batch systems end a job,
/// and by a write to a pipe that nobody reads. A second SIGINT or SIGTERM, a second or more after the first,
/// ends the program. The others stay ignored if they are, as under nohup.
const std::atomic<bool>* catch_signals();

/// If a pipe has lost its reader, ends the program as that would have. Call it once the files are written.
void release_broken_pipe();

}  // namespace biperp::cli
