// These are the plug-ins of a search whose problem is a price network.
#pragma once

#include <memory>

#include "solve/network/network_finder.hpp"

namespace biperp {

std::unique_ptr<search::Relaxator> make_network_relaxator(std::shared_ptr<const FoundNetwork> found);
std::unique_ptr<search::Heuristic> make_network_heuristic(std::shared_ptr<const FoundNetwork> found);

}  // namespace biperp
