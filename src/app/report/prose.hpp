// These functions put results into the sentences that the program prints. Their wording may change.
#pragma once

#include <string>
#include <vector>

#include "biperp/biperp.hpp"
#include "verify/exact/proof.hpp"

namespace biperp::report {

std::string prose(const Description& description);
std::string prose(const Model& model, const Result& result);
std::string prose(const Model& model, const std::vector<double>& point, const CheckResult& result);
std::string prose(const Model& model, const exact::ExactResult& proof);

}  // namespace biperp::report
