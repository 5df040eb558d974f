// Format 1 stores structs as lists of their fields, by position. Older pickles of models have it, and so do
// the checkpoints of the first release. It is frozen: users hold these bytes, and such a checkpoint names its
// model by their hash. Each decoder throws Error.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "biperp/model.hpp"
#include "solve/search_hooks.hpp"

namespace biperp::storage {

/// Empty for a model that the format cannot hold, which is one with products in a row.
std::string format1_fingerprint_of(const Program& program);

bool is_format1_model(std::string_view bytes);
Model decode_format1_model(std::string_view bytes);

/// A search of this model. The format has no postsolve, so the model is reformulated and presolved again, by
/// the techniques of that release alone. Returns nothing if that release did not trust the search's own
/// bounds. Throws Stopped too.
std::optional<SearchSnapshot> decode_format1_search(std::string_view bytes, std::string open_nodes,
                                                    const Model& model, const SolveContext& context);

}  // namespace biperp::storage
