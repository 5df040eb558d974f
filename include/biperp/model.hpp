// A Model holds the variables, constraints and objectives of up to three levels.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "biperp/expression.hpp"

namespace biperp {

struct Program;
struct Objective;

/// Who decides. Each level sees the choices of those above it, and foresees the response of those below.
enum class Level { leader, follower, third };

/// A program of one, two or three levels. A method that throws Error leaves the model as it was.
///
///     Model model;
///     const Variable tax = model.add_variable(Level::leader, "tax", 0, 10);
///     const Variable flow = model.add_variable(Level::follower, "flow", 0);
///     model.add_pair(Level::follower, flow, flow + tax - 8);
///     model.maximize(Level::leader, 4 * flow + 5 * tax);
class Model {
 public:
  Model();
  Model(const Model& other);
  Model(Model&& other) noexcept;
  Model& operator=(Model other) noexcept;
  ~Model();

  /// The name must be new. The bounds are constraints of the variable's own level.
  Variable add_variable(Level level, const std::string& name, double lower = -kInfinity,
                        double upper = kInfinity);
  Variable add_integer(Level level, const std::string& name, double lower = -kInfinity,
                       double upper = kInfinity);

  /// A row may use the variables of any level; the levels below do not see it. The leader's may have any
  /// products. In another level's, one factor of each must be a binary.
  void add_row(Level level, const Constraint& constraint, const std::string& name = "");

  /// With the variable in [l, u]: function >= 0 at l, function <= 0 at u, and function = 0 between.
  void add_pair(Level level, Variable variable, const Expression& function, const std::string& name = "");

  /// Sets a level's objective, which is 0 at first. The leader's may have any products. Another level's must
  /// be convex in its own variables.
  void minimize(Level level, const Expression& objective);
  void maximize(Level level, const Expression& objective);

  /// An optimal multiplier of a named row of an LP or QP follower, for the leader to use: the rate at
  /// which the follower's optimal value changes as the row's constant, taken on the right, grows.
  Variable dual(const std::string& row);

  std::vector<Variable> variables() const;
  std::optional<Variable> find(const std::string& name) const;
  const std::string& name(Variable variable) const;
  Level level(Variable variable) const;

  /// The library's own view of a model. Program is not part of the interface.
  explicit Model(Program program);
  const Program& program() const;

 private:
  friend struct Handles;
  struct State;

  int index_of(Variable variable) const;
  Objective flatten(const Expression& expression) const;
  Variable add_column(Level level, const std::string& name, double lower, double upper, double step);
  void set_objective(Level level, const Expression& expression, bool maximize);

  std::unique_ptr<State> state_;
};

}  // namespace biperp
