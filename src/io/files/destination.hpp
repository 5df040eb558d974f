// This finds where the bytes go that are written to a path: a file, a device, a pipe or an open descriptor.
#pragma once

#include <filesystem>

namespace biperp::io {

struct Destination {
  enum class Kind {
    file,        ///< A regular file, or a new one. It is replaced as a whole.
    descriptor,  ///< One that this process has open, such as /dev/stdout. It is written at its own position.
    stream,      ///< A pipe, a device, or what another process has open. It is opened, and appended to.
  };

  Kind kind = Kind::file;
  std::filesystem::path path;  ///< With its links followed, even to a file that does not exist yet.
  int descriptor = -1;
};

/// A file that standard output or standard error is being appended to counts as that descriptor.
Destination destination_of(const std::filesystem::path& file);

}  // namespace biperp::io
