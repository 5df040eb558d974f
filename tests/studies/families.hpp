// Mid-sized models of the kinds that planners have, each with its exact answer.
#pragma once

#include <string>

#include "model/program.hpp"
#include "studies/data.hpp"
#include "support/oracle.hpp"

namespace biperp::studies {

struct Study {
  Program program;  ///< Its leader minimises.
  testing::Truth truth;
  std::string family{};
};

/// The families take turns as the seed grows.
Study make_study(int seed);
std::string family_of(int seed);

/// A store trades at the prices that it moves.
Study storage_study(Data& data);

/// The leader sets tolls for groups that take shortest paths.
Study toll_study(Data& data);

/// A buyer covers a demand with whole lots, or pays a penalty, and the leader withdraws some of the lots.
Study knapsack_study(Data& data);

/// The leader sets the tariffs of a small spatial market.
Study transport_study(Data& data);

}  // namespace biperp::studies
