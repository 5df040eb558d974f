// Each pair gives an identity, a quadratic expression that is zero at every feasible point. With y in [l, u]
// and F = F⁺ - F⁻ it is  y F - l F⁺ + u F⁻.  An equation gives one too, if multiplied by the column that it
// defines.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "model/program.hpp"

namespace biperp {

/// The identities of one program, and the monomials that they have. Both are numbered from 0.
class Identities {
 public:
  /// Its columns, in descending order. A switch counts as its factors, so there may be three. If not, the
  /// last is -1.
  using Monomial = std::array<int, 3>;
  /// Identities that share monomials, directly or not.
  struct Component {
    std::vector<int> identities;
    std::vector<int> monomials;
  };

  /// The program must outlive it. Throws Stopped.
  explicit Identities(Program& program);

  std::optional<int> find(int first, int second) const;
  const Monomial& monomial(int number) const { return monomials_[number]; }
  /// The monomial's coefficient in each identity that has it.
  const SparseVector& coefficients(int monomial) const { return coefficients_[monomial]; }
  int component_of(int monomial) const { return component_of_[coefficients_[monomial].front().index]; }
  const Component& component(int number) const { return components_[number]; }

  /// Adds a multiple of an identity's linear terms. For a column with a bound other than 0, the program gets
  /// F⁺ and F⁻ as columns. They need a pair of their own unless the sum is never helped by raising both: that
  /// is so if it is to be low (`sense` 1) and the multiple is positive, or to be high (-1) and the multiple
  /// is negative.
  void add_linear_terms(int number, double multiple, double sense, std::vector<Affine>& terms);

 private:
  struct Identity {
    int column;
    Affine function;
    bool is_equation = false;
    int positive_part = -1;  ///< These two are columns, once they are needed.
    int negative_part = -1;
    bool has_exact_parts = false;
  };
  struct MonomialHash {
    std::size_t operator()(const Monomial& monomial) const {
      constexpr std::size_t kPrime = 1'000'003;
      return (monomial[0] * kPrime + monomial[1]) * kPrime + monomial[2];
    }
  };

  void add_equations();
  void add_monomials();
  void find_components();
  void add_parts(Identity& identity);
  void make_parts_exact(Identity& identity);

  Program& program_;
  std::vector<Identity> identities_;
  std::vector<Monomial> monomials_;
  std::vector<SparseVector> coefficients_;
  std::unordered_map<Monomial, int, MonomialHash> numbers_;
  std::vector<int> component_of_;  ///< By identity.
  std::vector<Component> components_;
};

}  // namespace biperp
