// This writes models and searches in format 2, for pickles, checkpoints and a cluster's workers. Fields are
// stored by name, so a new one needs no new format, as long as its default means what its absence did. Each
// decoder throws Error.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "biperp/model.hpp"
#include "solve/search_hooks.hpp"

namespace biperp::storage {

/// All the searches of one solve that have reached their trees.
struct Checkpoint {
  Techniques techniques;  ///< The first run's.
  std::vector<SearchSnapshot> searches;
};

struct WorkerSetup {
  SearchInput input;
  LpEngine engine = LpEngine::automatic;
};

std::string encode_model(const Model& model);
/// Reads format 1 too.
Model decode_model(std::string_view bytes);

std::string encode(const WorkerSetup& setup);
WorkerSetup decode_setup(std::string_view bytes);

std::string encode(const search::NodeBatch& batch);
search::NodeBatch decode_batch(std::string_view bytes);

/// The open nodes are too large to copy, so only their sizes are encoded. Their bytes must follow, in order.
std::string encode(const Checkpoint& checkpoint);
Checkpoint decode_checkpoint(std::string_view bytes, std::string open_nodes);

}  // namespace biperp::storage
