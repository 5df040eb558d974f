// One study, solved in two ways, and judged by its exact answer.
#pragma once

#include <string>
#include <vector>

#include "studies/families.hpp"

namespace biperp::studies {

struct Attempt {
  /// An `unfinished` solve ran out of time with a point and a bound that do not contradict the answer.
  enum class Verdict { right, unfinished, doubted, wrong };

  Verdict verdict = Verdict::right;
  std::string setting;
  std::string remark;  ///< Unless it is right: what came out.
  Program program;
};

/// The first solve is as a user would have it. The second has another order, perhaps other units, and one
/// technique off. Where the seed says so, the first point must also pass `check --exact`.
std::vector<Attempt> try_study(const Study& study, int seed);

}  // namespace biperp::studies
