#include "support/models.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>
#include <random>

#include "io/formats.hpp"

namespace biperp::testing {
namespace {

double lower_of(std::optional<int> bound) { return bound ? *bound : -kInfinity; }
double upper_of(std::optional<int> bound) { return bound ? *bound : kInfinity; }

class Builder {
 public:
  Builder(const Spec& spec, const Disguise& disguise)
      : spec_(spec),
        disguise_(disguise),
        random_(disguise.seed),
        variables_(spec.size()),
        units_(spec.size()) {}

  Model run() {
    for (const int j : order(spec_.variables.size())) add_variable(j);
    std::vector<double> factors(spec_.rows.size());
    std::vector<int> rows_with_duals;
    for (const int i : order(spec_.rows.size())) {
      factors[i] = unit();
      if (uses_a_dual(spec_.rows[i])) {
        rows_with_duals.push_back(i);
      } else {
        add_row(i, factors[i]);
      }
    }
    for (const int i : order(spec_.pairs.size())) {
      const Spec::Pair& pair = spec_.pairs[i];
      model_.add_pair(static_cast<Level>(pair.level), variables_[pair.variable],
                      unit() * (sum(pair.coefficients) + pair.constant));
    }
    std::vector<double> worths{disguise_.worth};
    while (worths.size() < spec_.costs.size()) worths.push_back(unit());
    for (int j = 0; j < spec_.size(); ++j) {
      const int row = spec_.variables[j].dual_of;
      if (row < 0) continue;
      variables_[j] = model_.dual("r" + std::to_string(row));
      units_[j] = (disguise_.maximizes ? -1 : 1) * factors[row] / worths[1];
    }
    for (const int i : rows_with_duals) add_row(i, factors[i]);
    set_objectives(worths, factors);
    return model_;
  }

 private:
  void set_objectives(const std::vector<double>& worths, const std::vector<double>& factors) {
    for (int level = 0; level < count(spec_.costs); ++level) {
      Expression cost = worths[level] * sum(spec_.costs[level]);
      if (level < 2) {
        cost += worths[level] * sum(level == 0 ? spec_.leader_products : spec_.follower_products);
      }
      for (const auto& [coefficients, constant] : level == 1 ? spec_.squares : std::vector<Spec::Square>()) {
        cost += worths[level] / 2 * (sum(coefficients) + constant) * (sum(coefficients) + constant);
      }
      for (int i = 0; i < count(spec_.rows) && level == 0; ++i) {
        if (spec_.rows[i].price == 0) continue;
        const double rate = (disguise_.maximizes ? -1 : 1) * factors[i] / worths[1];
        cost += worths[0] * spec_.rows[i].price * rate * model_.dual("r" + std::to_string(i));
      }
      if (disguise_.maximizes) {
        model_.maximize(static_cast<Level>(level), -cost);
      } else {
        model_.minimize(static_cast<Level>(level), cost);
      }
    }
  }

  bool uses_a_dual(const Spec::Row& row) const {
    Spec::Coefficients uses = row.coefficients;
    for (const Spec::Product& product : row.products) uses[product.first] = uses[product.second] = 1;
    for (int j = 0; j < spec_.size(); ++j) {
      if (uses[j] != 0 && spec_.variables[j].dual_of >= 0) return true;
    }
    return false;
  }

  double unit() {
    return std::pow(10.0, static_cast<int>(random_() % (2 * disguise_.decades + 1)) - disguise_.decades);
  }

  std::vector<int> order(std::size_t size) {
    std::vector<int> indices(size);
    std::iota(indices.begin(), indices.end(), 0);
    if (disguise_.is_shuffled) std::shuffle(indices.begin(), indices.end(), random_);
    return indices;
  }

  void add_variable(int j) {
    const Spec::Variable& variable = spec_.variables[j];
    if (variable.dual_of >= 0) return;
    const auto level = static_cast<Level>(variable.level);
    units_[j] = variable.is_integer ? 1 : unit();
    const double lower = std::max(lower_of(variable.lower) / units_[j], -disguise_.loose_bound);
    const double upper = std::min(upper_of(variable.upper) / units_[j], disguise_.loose_bound);
    // Only its own bounds make a factor a binary.
    const bool may_be_a_switch = variable.is_integer && spec_.has_products();
    const bool as_row = disguise_.bounds_as_rows && !may_be_a_switch &&
                        std::ranges::count(spec_.pairs, j, &Spec::Pair::variable) == 0;
    const auto add = variable.is_integer ? &Model::add_integer : &Model::add_variable;
    variables_[j] = (model_.*add)(level, "z" + std::to_string(j), as_row ? -kInfinity : lower,
                                  as_row ? kInfinity : upper);
    if (as_row) model_.add_row(level, {lower, variables_[j], upper});
  }

  /// It must be too small to change the program. In a lower level's row it would break that level's ties.
  void add_row(int i, double factor) {
    const Spec::Row& row = spec_.rows[i];
    // A number is noise only beside others.
    const bool is_empty = std::ranges::all_of(row.coefficients, [](auto entry) { return entry == 0; });
    const double slack = is_empty ? 0 : disguise_.noise;
    const bool is_named =
        row.price != 0 || std::ranges::count(spec_.variables, i, &Spec::Variable::dual_of) > 0;
    model_.add_row(static_cast<Level>(row.level),
                   {factor * lower_of(row.lower) - slack,
                    factor * (sum(row.coefficients) + sum(row.products)) + noise(row),
                    factor * upper_of(row.upper) + slack},
                   is_named ? "r" + std::to_string(i) : "");
  }

  Expression noise(const Spec::Row& row) const {
    Expression total;
    if (row.level > 0 || std::ranges::count(row.coefficients, 0) == spec_.size()) return total;
    for (int j = 0; j < spec_.size(); ++j) {
      if (spec_.variables[j].lower && spec_.variables[j].upper) total += disguise_.noise / 20 * variables_[j];
    }
    return total;
  }

  Expression sum(const Spec::Coefficients& coefficients) const {
    Expression total;
    for (int j = 0; j < spec_.size(); ++j) {
      if (variables_[j].index() >= 0) total += coefficients[j] * units_[j] * variables_[j];
    }
    return total;
  }

  Expression sum(const Spec::Products& products) const {
    Expression total;
    for (const auto& [first, second, value] : products) {
      total += value * units_[first] * units_[second] * variables_[first] * variables_[second];
    }
    return total;
  }

  const Spec& spec_;
  const Disguise& disguise_;
  std::mt19937 random_;
  Model model_;
  std::vector<Variable> variables_;
  std::vector<double> units_;
};

/// Removes the folder when the tests end.
struct ScratchFolder {
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("biperp-tests-" + std::to_string(getpid()));
};

}  // namespace

Model build(const Spec& spec, const Disguise& disguise) { return Builder(spec, disguise).run(); }

std::string text_of(const Model& model) { return "\n" + io::write_bip(model.program()); }

::testing::AssertionResult agrees(const Result& result, const Truth& truth, double sign) {
  const double size = std::max(1.0, std::abs(truth.value));
  const auto is_near = [&](std::optional<double> value, double tolerance) {
    return value && std::abs(sign * *value - truth.value) <= tolerance * size;
  };
  bool is_right = result.status == truth.status;
  if (truth.status == Status::optimal) {
    is_right &= is_near(result.objective, 2e-6) && is_near(result.bound, 2e-6);
  }
  if (truth.status == Status::not_attained) {
    is_right &= is_near(result.objective, 1e-3) && is_near(result.bound, 2e-6);
  }
  if (is_right) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure()
         << to_string(result.status) << " with objective " << result.objective.value_or(NAN) << " and bound "
         << result.bound.value_or(NAN) << " " << result.message << "; expected " << to_string(truth.status)
         << " " << sign * truth.value;
}

::testing::AssertionResult is_consistent(const Result& result, const Truth& truth, double sign) {
  double least = truth.value;
  if (truth.status == Status::infeasible) least = kInfinity;
  if (truth.status == Status::unbounded) least = -kInfinity;
  const double tolerance = 2e-6 * std::max(1.0, std::abs(truth.value));
  const bool is_too_good = result.objective && sign * *result.objective < least - tolerance;
  const bool is_too_tight = result.bound && sign * *result.bound > least + tolerance;
  return is_too_good || is_too_tight ? agrees(result, truth, sign) : ::testing::AssertionSuccess();
}

bool lacks_a_range(const Result& result) {
  const std::string& message = result.message;
  return result.status == Status::numerical_trouble && contains(message, "range") &&
         contains(message, "for '");
}

SolveSettings eager_settings() {
  SolveSettings settings;
  settings.gap = Options().gap;
  settings.patience = 0;
  return settings;
}

std::map<std::string, Techniques> choices_of_techniques() {
  std::map<std::string, Techniques> choices{{"all", {}}};
  for (int index = 0; index < count(kTechniqueNames); ++index) {
    const auto technique = static_cast<Technique>(index);
    choices["without " + std::string(kTechniqueNames[index])] = Techniques().without(technique);
    choices["none"] = choices["none"].without(technique);
  }
  return choices;
}

Result search_alone(const Reformulation& reformulation, const SolveContext& context,
                    const SolveSettings& settings) {
  const UncheckedResult answer = optimize(reformulation, context, settings);
  Result result;
  result.status = answer.status;
  result.message = answer.trouble;
  result.bound = answer.bound;
  result.nodes = answer.nodes;
  result.values = answer.values;
  if (!answer.values.empty()) {
    result.objective = evaluate(reformulation.program.objectives[kLeader], answer.values);
  }
  return result;
}

Result expect_optimum(const std::string& text, double value) {
  Result result = solve(parse_model(text));
  EXPECT_TRUE(agrees(result, {Status::optimal, value})) << text;
  return result;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

::testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "\"" << part << "\" is not in: " << text;
}

std::filesystem::path scratch_file(const std::string& name) {
  static const ScratchFolder root;
  const std::filesystem::path folder =
      root.path / ::testing::UnitTest::GetInstance()->current_test_info()->name();
  std::filesystem::create_directories(folder);
  return folder / name;
}

std::filesystem::path scratch_file(const std::string& name, const std::string& text) {
  std::filesystem::path file = scratch_file(name);
  std::ofstream(file, std::ios::binary) << text;
  return file;
}

}  // namespace biperp::testing
