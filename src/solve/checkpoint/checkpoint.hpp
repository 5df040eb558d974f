// A search in a file. docs/long-runs.md gives the layout.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "biperp/model.hpp"
#include "solve/search_hooks.hpp"

namespace biperp::remote {

/// It changes with any name, number or order in the model, and not with the file's layout.
std::string fingerprint_of(const Model& model);

/// With no snapshot, the checkpoint says that the search has yet to begin. Throws Error.
void write_checkpoint(const std::filesystem::path& file, const std::string& fingerprint,
                      std::optional<SearchSnapshot> snapshot);

/// Throws Error if the bytes are damaged, or of another model or of an unknown format.
std::optional<SearchSnapshot> parse_checkpoint(std::string bytes, const std::string& fingerprint);

}  // namespace biperp::remote
