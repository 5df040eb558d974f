// LP and MPS files allow fewer names than a model does. These functions say which.
#pragma once

#include <string>

namespace biperp::io {

/// The name in the characters that every reader of LP and MPS files accepts, and unlike a number or a common
/// keyword. A name that one of the formats reserves gets a further "_" in front when it is written.
std::string portable(const std::string& name);

/// Whether Gurobi, CPLEX, SCIP or HiGHS would refuse or misread this portable name in an LP file.
bool is_reserved_in_lp(const std::string& name);

/// The same for an MPS file, with or without an SOS section.
bool is_reserved_in_mps(const std::string& name, bool has_sos);

}  // namespace biperp::io
