// check --exact with products, against roots worked by hand. The printed fractions are put into the rows
// again.
#include <cmath>

#include "support/models.hpp"
#include "verify/exact/proof.hpp"
#include "verify/exact/rational.hpp"

namespace biperp::testing {
namespace {

using exact::ExactResult;
using exact::Rational;
using Fractions = std::vector<std::string>;

ExactResult proof_at(const std::string& text, const std::vector<double>& point) {
  const io::ModelTexts texts{".bip", {{"model", text}}};
  return exact::prove(texts.read(), texts, point);
}

/// The follower buys q = 10 - t. The variables are t, spent and q.
ExactResult proof_of_tax(const std::string& statements, double tax, double spent = 0) {
  return proof_at(
      "leader\nvar t, spent\n" + statements + "\nfollower\nvar q >= 0\nminimize (t - 10) * q + q^2 / 2",
      {tax, spent, 10 - tax});
}

Rational revenue_of(const ExactResult& proof) {
  EXPECT_EQ(proof.kind, ExactResult::Kind::proved);
  EXPECT_TRUE(Rational(proof.values.at(0)) + Rational(proof.values.at(2)) == 10);
  return Rational(proof.values.at(0)) * Rational(proof.values.at(2));
}

TEST(ExactProducts, CountInTheLeadersObjective) {
  EXPECT_EQ(proof_of_tax("maximize t * q + 1\n3 t = 1", 1.0 / 3).objective, "38/9");
}

TEST(ExactProducts, MayBeTightAtAVertexOrAtASimpleRoot) {
  EXPECT_EQ(proof_of_tax("3001 t = 1\nt * q = 30009 / 3001^2", 1.0 / 3001).values.at(0), "1/3001");
  EXPECT_EQ(proof_of_tax("t * q = 29 / 9", 0.33333334).values, (Fractions{"1/3", "0", "29/3"}));
}

TEST(ExactProducts, InAnInequalityHoldOnEitherSideOfAnIrrationalRoot) {
  for (const double budget : {2, 3, 5, 7, 11, 13}) {
    for (const double error : {-1e-7, 0.0, 1e-7}) {
      const double tax = 5 - std::sqrt(25 - budget) + error;
      const std::string limit = std::to_string(budget);
      EXPECT_TRUE(revenue_of(proof_of_tax("t * q <= " + limit, tax)) <= Rational(budget));
      EXPECT_TRUE(revenue_of(proof_of_tax("t * q >= " + limit, tax)) >= Rational(budget));
      for (const char* rows : {"spent = t * q\nspent <= ", "t * q = spent\nspent <= "}) {
        const ExactResult proof = proof_of_tax(rows + limit, tax, budget);
        EXPECT_TRUE(revenue_of(proof) == Rational(proof.values.at(1)) &&
                    revenue_of(proof) <= Rational(budget));
      }
    }
  }
}

TEST(ExactProducts, AreNotDecidedWhereNoFractionMeetsThem) {
  const ExactResult irrational = proof_of_tax("budget: t * q = 23", 5 - std::sqrt(2.0));
  EXPECT_EQ(irrational.kind, ExactResult::Kind::undecided);
  EXPECT_EQ(irrational.reason, "row 'budget'");
  EXPECT_EQ(proof_of_tax("t * q >= 25.00000000000000000001", 5).kind, ExactResult::Kind::undecided);
}

TEST(ExactProducts, WithABinaryEnterTheFollowersConditions) {
  const std::string text =
      "leader\nvar b binary\nmaximize dual(r) * y\nfollower\nvar y <= 1\nmaximize y\nr: (1 + 6 b) * y <= 2";
  const ExactResult on = proof_at(text, {1, 2.0 / 7, 1.0 / 7});
  EXPECT_EQ(on.kind, ExactResult::Kind::proved);
  EXPECT_EQ(on.objective, "2/49");
  EXPECT_EQ(proof_at(text, {0, 1, 0}).kind, ExactResult::Kind::proved);
  EXPECT_EQ(proof_at(text, {0, 2.0 / 7, 0}).kind, ExactResult::Kind::not_optimal);
  // The follower's own binary is not given to it.
  EXPECT_EQ(proof_at("leader\nfollower\nvar b binary\nvar y <= 2\nmaximize y\nb * y + y <= 2", {1, 1}).kind,
            ExactResult::Kind::feasible);
  EXPECT_TRUE(contains(error_of([] { proof_at("leader\nfollower\nvar y\n(1 + 1e-30 - 1) y^2 <= 1", {0}); }),
                       "only after rounding"));
}

}  // namespace
}  // namespace biperp::testing
