// Bytes for other processes, with every number exact. Each read throws Error on bytes of another kind or
// format.
#pragma once

#include <string>
#include <string_view>

#include "biperp/model.hpp"
#include "solve/search_hooks.hpp"

namespace biperp::remote {

std::string encode(const Model& model);
std::string encode(const SearchInput& input, LpEngine engine);
std::string encode(const search::NodeBatch& batch);
std::string encode(SearchSnapshot snapshot);

Model decode_model(std::string_view bytes);
std::pair<SearchInput, LpEngine> decode_search_input(std::string_view bytes);
search::NodeBatch decode_batch(std::string_view bytes);
SearchSnapshot decode_snapshot(std::string_view bytes);

}  // namespace biperp::remote
