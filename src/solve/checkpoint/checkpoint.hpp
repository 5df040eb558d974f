// This writes checkpoint files in format 2, and reads them in every format. docs/long-runs.md gives the
// layout.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "biperp/model.hpp"
#include "solve/checkpoint/codec.hpp"

namespace biperp::storage {

/// The fingerprint is the model's (fingerprint.hpp). Throws Error, and then leaves any old file as it was.
void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      const Checkpoint& checkpoint);

/// Throws Error if the bytes are damaged, or of another model or of an unknown format. Throws Stopped.
Checkpoint parse_checkpoint(std::string bytes, const Model& model, const SolveContext& context,
                            const std::function<void(const std::string&)>& warn = {});

}  // namespace biperp::storage
