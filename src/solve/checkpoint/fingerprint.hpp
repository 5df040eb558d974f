// A checkpoint names its model by a fingerprint, and guards its own bytes by a digest. Both detect accidents,
// and neither detects forgery.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "model/program.hpp"

namespace biperp::storage {

/// Sixteen hexadecimal digits: the CRC-32 and the Adler-32 of the parts, end to end.
std::string digest_of(const std::vector<std::string_view>& parts);

/// It changes with any name, number or order in the model, and not with the layout of its file. What a later
/// version adds to a model must count only where a model uses it, so that other fingerprints stay.
std::string fingerprint_of(const Program& program);

}  // namespace biperp::storage
