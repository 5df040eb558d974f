#include "campaign/cases.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <span>
#include <utility>

#include "support/product_generator.hpp"

namespace biperp::testing {
namespace {

class Twister {
 public:
  Twister(Case& target, int seed) : spec_(target.spec), disguise_(target.disguise), random_(~seed) {}

  std::string run() {
    static constexpr auto kTwists = std::to_array<Twist>({
        {"duplicate rows", &Twister::duplicate_row},
        {"empty rows", &Twister::add_empty_row},
        {"duplicate columns", &Twister::duplicate_column},
        {"empty columns", &Twister::add_empty_column},
        {"fixed variables", &Twister::fix_variable},
        {"zero objectives", &Twister::clear_objective},
        {"unbounded relaxations", &Twister::free_leader},
        {"nearly singular or monotone", &Twister::perturb},
        {"scaled by 10^±6", &Twister::rescale},
    });
    return apply_one_of(kTwists);
  }

  std::string run_with_products() {
    static constexpr auto kTwists = std::to_array<Twist>({
        {"as generated", &Twister::keep},
        {"as generated", &Twister::keep},
        {"duplicate rows", &Twister::duplicate_linear_row},
        {"fixed variables", &Twister::fix_continuous_variable},
        {"no linear costs", &Twister::clear_objective},
        {"scaled by 10^±3", &Twister::rescale_mildly},
        {"scaled by 10^±6", &Twister::rescale},
        {"money-sized", &Twister::make_money_sized},
    });
    return apply_one_of(kTwists);
  }

 private:
  using Twist = std::pair<const char*, void (Twister::*)()>;

  std::string apply_one_of(std::span<const Twist> twists) {
    disguise_ = {.maximizes = below(2) == 0,
                 .bounds_as_rows = below(4) == 0,
                 .is_shuffled = true,
                 .seed = below(1'000'000)};
    const auto& [name, twist] = twists[below(static_cast<int>(twists.size()))];
    (this->*twist)();
    return name;
  }

  int below(int limit) { return static_cast<int>(random_() % limit); }
  int level() { return below(count(spec_.costs)); }

  void duplicate_row() {
    if (spec_.rows.empty()) add_empty_row();
    Spec::Row row = spec_.rows[below(count(spec_.rows))];
    const int factor = std::array{1, 2, -1, -3}[below(4)];
    for (int& value : row.coefficients) value *= factor;
    for (std::optional<int>* side : {&row.lower, &row.upper}) {
      *side = *side ? std::optional(factor * **side) : *side;
    }
    if (factor < 0) std::swap(row.lower, row.upper);
    row.level = below(row.level + 1);
    row.price = 0;
    spec_.rows.push_back(row);
  }

  void add_empty_row() {
    spec_.rows.push_back(
        {level(), Spec::Coefficients(spec_.size()), below(8) == 0 ? 1 : -below(2), std::nullopt});
  }

  /// The copy of a variable with a pair has the same pair, so a monotone matrix stays so.
  void duplicate_column() {
    const int original = below(spec_.size());
    const int copy = spec_.add(Spec::Variable(spec_.variables[original]));
    for (Spec::Coefficients* list : spec_.lists()) (*list)[copy] = (*list)[original];
    const auto pair = std::ranges::find(spec_.pairs, original, &Spec::Pair::variable);
    if (pair != spec_.pairs.end()) {
      spec_.pairs.push_back({pair->level, copy, pair->coefficients, pair->constant});
    }
  }

  void add_empty_column() {
    const int owner = level();
    const int column = spec_.add({owner, 0, below(2) == 0 ? std::optional(1) : std::nullopt, false});
    spec_.costs[0][column] = below(3) - 1;
    if (spec_.squares.empty()) spec_.costs[owner][column] = below(3) - 1;
  }

  void fix_variable() {
    Spec::Variable& variable = spec_.variables[below(spec_.size())];
    variable.lower = variable.upper = below(3) - 1;
  }

  void clear_objective() { spec_.costs[level()].assign(spec_.size(), 0); }

  void free_leader() {
    for (Spec::Variable& variable : spec_.variables) {
      if (variable.level > 0 || variable.is_integer) continue;
      variable.upper.reset();
      if (below(2) == 0) variable.lower.reset();
    }
  }

  /// Changes one entry by one part in 10^2 to 10^5. Small integers make singular, and only just monotone,
  /// matrices.
  void perturb() {
    const int scale = static_cast<int>(std::pow(10, 2 + below(4)));
    const bool in_pairs = !spec_.pairs.empty() && spec_.squares.empty();
    if (!in_pairs) duplicate_row();
    Spec::Coefficients* list = nullptr;
    if (in_pairs) {
      Spec::Pair& pair = spec_.pairs[below(count(spec_.pairs))];
      pair.constant *= scale;
      list = &pair.coefficients;
    } else {
      Spec::Row& row = spec_.rows.back();
      for (std::optional<int>* side : {&row.lower, &row.upper}) {
        *side = *side ? std::optional(scale * **side) : *side;
      }
      list = &row.coefficients;
    }
    for (int& value : *list) value *= scale;
    (*list)[spec_.size() - 1 - below(2)] += below(2) == 0 ? 1 : -1;
  }

  void rescale() { disguise_.decades = 6; }

  void keep() {}

  void duplicate_linear_row() {
    duplicate_row();
    if (!spec_.rows.back().products.empty()) spec_.rows.pop_back();
  }

  void fix_continuous_variable() {
    Spec::Variable& variable = spec_.variables[below(spec_.size())];
    if (!variable.is_integer && variable.dual_of < 0) variable.lower = variable.upper = below(3) - 1;
  }

  void rescale_mildly() { disguise_.decades = 3; }

  void make_money_sized() {
    disguise_.decades = 3;
    disguise_.worth = std::array{250.0, 1.7e4, 1e6}[below(3)];
  }

  Spec& spec_;
  Disguise& disguise_;
  std::mt19937 random_;
};

}  // namespace

Case make_case(int seed) {
  const Family& family = families()[seed % count(families())];
  Case result{generate(family, seed), {}, family.name, ""};
  result.twist = Twister(result, seed).run();
  return result;
}

Case make_product_case(int seed) {
  const ProductFamily& family = product_families()[seed % count(product_families())];
  Case result{family.generate(seed), {}, family.name, ""};
  result.twist = Twister(result, seed).run_with_products();
  return result;
}

}  // namespace biperp::testing
