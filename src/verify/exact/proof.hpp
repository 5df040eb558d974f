// This is check --exact. It looks for a point near the given one that is right with no tolerance.
#pragma once

#include <string>
#include <vector>

#include "biperp/model.hpp"
#include "io/formats.hpp"

namespace biperp::exact {

struct ExactResult {
  enum class Kind {
    proved,        ///< The point is feasible, and every lower level's response is a best one.
    feasible,      ///< It is feasible. `reason` says why a lower level's optimality is not put to the proof.
    not_optimal,   ///< A point is feasible, but none was found at which the last level's response is a best
                   ///< one.
    not_feasible,  ///< No point was found.
    undecided      ///< No point was found that meets the rows with products. `reason` names one of them.
  };

  Kind kind = Kind::not_feasible;
  std::string reason;
  std::vector<std::string> values;  ///< As fractions, by column.
  std::string objective;            ///< The leader's, the same.
};

/// The model is what the texts hold, and the values have passed the usual check. Throws Error.
ExactResult prove(const Model& model, const io::ModelTexts& texts, const std::vector<double>& values);

}  // namespace biperp::exact
