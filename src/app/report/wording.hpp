// The terminal and the reports share these sentences.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "biperp/model.hpp"
#include "biperp/result.hpp"

namespace biperp::report {

inline constexpr std::array<const char*, 3> kLevelTitles{"Leader", "Follower", "Third level"};

/// "1 row", "2 rows".
std::string counted(std::int64_t number, const std::string& noun);

/// "a, b and c". A long list is cut short.
std::string listed(const std::vector<std::string>& items);

/// In lines that fit a terminal, each with its line end.
std::string wrapped(const std::string& text);

/// Nine digits.
std::string precise(double number);

/// The status and the value, where `leader` is what the first level is called.
std::string headline(const Result& result, const std::string& leader);

/// With `not_attained`, which of the leader's variables must stay beside which values; else nothing.
std::string limit_advice(const Model& model, const Result& result);

std::string effort(const Result& result);

}  // namespace biperp::report
