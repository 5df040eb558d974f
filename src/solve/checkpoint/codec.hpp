// Bytes for other processes, with every number exact. Each read throws Error on bytes of another kind or
// format.
#pragma once

#include <string>
#include <string_view>

#include "biperp/model.hpp"
#include "solve/custody.hpp"

namespace biperp::remote {

std::string encode(const Model& model);
std::string encode(const Assignment& assignment, LpEngine engine);
std::string encode(const search::Parcel& parcel);
std::string encode(Snapshot snapshot);

Model decode_model(std::string_view bytes);
std::pair<Assignment, LpEngine> decode_assignment(std::string_view bytes);
search::Parcel decode_parcel(std::string_view bytes);
Snapshot decode_snapshot(std::string_view bytes);

}  // namespace biperp::remote
