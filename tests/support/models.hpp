#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <map>
#include <string>

#include "biperp/biperp.hpp"
#include "math/util/linear.hpp"
#include "solve/optimize.hpp"
#include "support/generator.hpp"
#include "support/oracle.hpp"

namespace biperp::testing {

/// Ways of writing the same program. None changes the leader's best value, but for its sign and unit.
struct Disguise {
  bool maximizes = false;  ///< Every level maximises its negated objective.
  int decades = 0;         ///< Rows, functions, variables and lower objectives get units up to 10^±decades.
  bool bounds_as_rows = false;  ///< For variables without a pair.
  bool is_shuffled = false;
  double loose_bound = kInfinity;  ///< Stands in for each missing bound of a variable.
  double noise = 0;                ///< Stands in for zeros in rows.
  int seed = 0;
  double worth = 1;  ///< Multiplies the leader's objective, and so its best value too.
};

Model build(const Spec& spec, const Disguise& disguise = {});

/// The model in the .bip language, for a failure's message.
std::string text_of(const Model& model);

/// Compares the status and value, where `sign` is -1 if the leader maximises.
::testing::AssertionResult agrees(const Result& result, const Truth& truth, double sign = 1);

/// For a result that is not definite: its point is no better than the truth, and its bound no worse.
::testing::AssertionResult is_consistent(const Result& result, const Truth& truth, double sign = 1);

/// Whether the solver gave up because a factor of some product has no range, and named that variable.
bool lacks_a_range(const Result& result);

/// Tries each technique and thread at once, where a user's settings would first see whether a model is easy.
SolveSettings eager_settings();

/// All, none, and all but each one, by name.
std::map<std::string, Techniques> choices_of_techniques();

/// Without the final check.
Result search_alone(const Reformulation& reformulation, const SolveContext& context = {},
                    const SolveSettings& settings = eager_settings());

/// Solves a .bip text, and expects this optimum.
Result expect_optimum(const std::string& text, double value);

/// The message of the Error that the action throws, or "no error".
std::string error_of(const std::function<void()>& action);

::testing::AssertionResult contains(const std::string& text, const std::string& part);

/// A path in a folder that belongs to the running test. With a text, the file is written.
std::filesystem::path scratch_file(const std::string& name);
std::filesystem::path scratch_file(const std::string& name, const std::string& text);

}  // namespace biperp::testing
