#include "biperp/model.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <random>
#include <unordered_map>

#include "biperp/error.hpp"
#include "model/complementarity.hpp"
#include "model/handles.hpp"
#include "model/program.hpp"

namespace biperp {
namespace {

/// Counts from a random start, which a forked process does not share.
std::uint64_t next_identity() {
  static std::atomic<std::uint64_t> last = [] {
    std::random_device random;
    return std::uniform_int_distribution<std::uint64_t>()(random);
  }();
  return ++last + (static_cast<std::uint64_t>(getpid()) << 40U);
}

void require_finite(double number) {
  if (!std::isfinite(number)) throw Error(fmt::format("a coefficient is {}, and must be finite", number));
}

void require_range(double lower, double upper, const std::string& owner) {
  if (!(lower <= upper && lower < kInfinity && upper > -kInfinity)) {
    throw Error(fmt::format("{} has the bounds [{}, {}], which no number meets", owner, lower, upper));
  }
}

void require_binary_factors(const Program& program, const std::vector<Product>& products, int level,
                            const std::string& owner) {
  for (const Product& product : products) {
    const Column& first = program.columns[product.first];
    const Column& second = program.columns[product.second];
    if (first.is_binary() || second.is_binary()) continue;
    const bool is_given = first.level == kLeader && second.level == kLeader;
    throw Error(fmt::format(
        "{} of the {} multiplies '{}' by '{}', and one of the two must be a binary. {}", owner,
        level_name(level), first.name, second.name,
        is_given ? "The leader may define a variable as their product, and this row may use that"
                 : "Let one factor take a few given values, with a binary for each; or move the product into "
                   "an objective, or into a row of the leader"));
  }
}

}  // namespace

struct Model::State {
  static constexpr int kNotARow = -1;

  Program program;
  std::vector<std::uint64_t> makers;  ///< For each column, the identity of the model that it was added to.
  std::uint64_t identity = next_identity();
  std::unordered_map<std::string, int> columns;
  std::unordered_map<std::string, int> constraints;  ///< Rows and pairs share their names.

  void name_constraint(const std::string& name, int row) {
    if (!name.empty() && !constraints.emplace(name, row).second) {
      throw Error(fmt::format("two rows or pairs are named '{}'", name));
    }
  }

  void name_column(const std::string& name) {
    if (name.empty()) throw Error("a variable needs a name");
    if (!columns.emplace(name, count(makers)).second) {
      throw Error(fmt::format("the variable '{}' is declared twice", name));
    }
    makers.push_back(identity);
  }

  int open(Level level) {
    const int number = static_cast<int>(level);
    if (number >= program.levels()) program.objectives.resize(number + 1);
    return number;
  }
};

Model::Model() : state_(std::make_unique<State>()) {}
Model::Model(Model&& other) noexcept = default;
Model::~Model() = default;

Model::Model(const Model& other) : state_(std::make_unique<State>(*other.state_)) {
  state_->identity = next_identity();
}

Model::Model(Program program) : Model() {
  for (const Column& column : program.columns) state_->name_column(column.name);
  for (int row = 0; row < count(program.rows); ++row) state_->name_constraint(program.rows[row].name, row);
  for (const Pair& pair : program.pairs) state_->name_constraint(pair.name, State::kNotARow);
  state_->program = std::move(program);
}

Model& Model::operator=(Model other) noexcept {
  state_ = std::move(other.state_);
  return *this;
}

void Handles::set_makers(Model& model, std::vector<std::uint64_t> makers) {
  if (makers.size() != model.state_->makers.size()) throw Error("a stored model is damaged");
  model.state_->makers = std::move(makers);
}

const Program& Model::program() const { return state_->program; }

int Model::index_of(Variable variable) const {
  const int index = variable.index_;
  if (index < 0 || index >= count(state_->makers) || state_->makers[index] != variable.model_) {
    throw Error("a variable does not belong to this model");
  }
  return index;
}

Objective Model::flatten(const Expression& expression) const {
  Objective flat;
  flat.linear.constant = expression.constant_;
  require_finite(flat.linear.constant);
  for (const auto& [variable, coefficient] : expression.terms_) {
    require_finite(coefficient);
    flat.linear.terms.push_back({index_of(variable), coefficient});
  }
  for (const auto& [first, second, coefficient] : expression.products_) {
    require_finite(coefficient);
    flat.products.push_back({index_of(first), index_of(second), coefficient});
  }
  compress(flat.linear.terms);
  compress(flat.products);
  for (const Entry& sum : flat.linear.terms) require_finite(sum.value);
  for (const Product& sum : flat.products) require_finite(sum.value);
  return flat;
}

Variable Model::add_column(Level level, const std::string& name, double lower, double upper, double step) {
  require_range(lower, upper, fmt::format("the variable '{}'", name));
  state_->name_column(name);
  return {state_->identity, state_->program.add({name, state_->open(level), lower, upper, step})};
}

Variable Model::add_variable(Level level, const std::string& name, double lower, double upper) {
  return add_column(level, name, lower, upper, 0);
}

Variable Model::add_integer(Level level, const std::string& name, double lower, double upper) {
  return add_column(level, name, lower, upper, 1);
}

void Model::add_row(Level level, const Constraint& constraint, const std::string& name) {
  const std::string owner = name.empty() ? "a row" : fmt::format("the row '{}'", name);
  auto [maximize, body, products] = flatten(constraint.body);
  if (level != Level::leader) require_binary_factors(program(), products, static_cast<int>(level), owner);
  const double lower = constraint.lower - body.constant;
  const double upper = constraint.upper - body.constant;
  require_range(lower, upper, owner);
  state_->name_constraint(name, count(program().rows));
  state_->program.rows.push_back(
      {name, state_->open(level), std::move(body.terms), lower, upper, std::move(products)});
}

void Model::add_pair(Level level, Variable variable, const Expression& function, const std::string& name) {
  const int column = index_of(variable);
  auto [maximize, linear, products] = flatten(function);
  if (!products.empty()) {
    const std::vector<Column>& columns = program().columns;
    throw Error(
        fmt::format("the function that '{}' complements must be linear, but multiplies '{}' by '{}'. {}",
                    columns[column].name, columns[products.front().first].name,
                    columns[products.front().second].name, kProductInPair));
  }
  state_->name_constraint(name, State::kNotARow);
  state_->program.pairs.push_back({name, state_->open(level), column, std::move(linear)});
}

void Model::set_objective(Level level, const Expression& expression, bool maximize) {
  Objective objective = flatten(expression);
  objective.maximize = maximize;
  const int number = state_->open(level);
  state_->program.objectives[number] = std::move(objective);
}

void Model::minimize(Level level, const Expression& objective) { set_objective(level, objective, false); }
void Model::maximize(Level level, const Expression& objective) { set_objective(level, objective, true); }

Variable Model::dual(const std::string& row) {
  const auto found = state_->constraints.find(row);
  if (found == state_->constraints.end()) throw Error(fmt::format("no row is named '{}'", row));
  const int index = found->second;
  if (index == State::kNotARow || program().rows[index].level != kFollower) {
    throw Error(fmt::format("dual() needs a row of the follower, and '{}' is not one", row));
  }
  const std::string name = fmt::format("dual({})", row);
  const std::optional<Variable> known = find(name);
  if (known && program().columns[known->index_].dual_of == index) return *known;
  const Variable variable = add_variable(Level::leader, name);
  state_->program.columns.back().dual_of = index;
  return variable;
}

std::vector<Variable> Model::variables() const {
  std::vector<Variable> all;
  for (const std::uint64_t maker : state_->makers) all.push_back({maker, count(all)});
  return all;
}

std::optional<Variable> Model::find(const std::string& name) const {
  const auto found = state_->columns.find(name);
  if (found == state_->columns.end()) return std::nullopt;
  return Variable(state_->makers[found->second], found->second);
}

const std::string& Model::name(Variable variable) const { return program().columns[index_of(variable)].name; }

Level Model::level(Variable variable) const {
  return static_cast<Level>(program().columns[index_of(variable)].level);
}

}  // namespace biperp
