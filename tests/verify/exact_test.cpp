// check --exact, against fractions worked by hand and the exact brute-force solver.
#include "support/models.hpp"
#include "verify/exact/numbers.hpp"
#include "verify/exact/proof.hpp"

namespace biperp::testing {
namespace {

using Kind = exact::ExactResult::Kind;
using Texts = std::vector<std::string>;

/// Of the solver's own point, unless one is given.
exact::ExactResult proof_of(const io::ModelTexts& texts, std::vector<double> point = {}) {
  const Model model = texts.read();
  if (point.empty()) point = solve(model).values;
  EXPECT_TRUE(check(model, point).accepted);
  return exact::prove(model, texts, point);
}

exact::ExactResult proof_of_bip(const std::string& text, const std::vector<double>& point = {}) {
  return proof_of({".bip", {{"model", text}}}, point);
}

TEST(Exact, DoesTheFilesArithmeticInFractions) {
  const exact::ExactResult proof = proof_of_bip(R"(leader
      var a <= 0.1 + 0.2
      var b, c
      var n binary
      maximize a + b + c + n / 7
      -(b - 1) / 3 >= 2^-1 b + 1e−1
      1.00000000000000000001 >= 3 c >= -inf)");
  EXPECT_EQ(proof.kind, Kind::proved);
  EXPECT_EQ(proof.values, (Texts{"3/10", "7/25", "100000000000000000001/300000000000000000000", "1"}));
}

TEST(Exact, FindsWhatOnlyTheFollowersTiesAndCurvatureDetermine) {
  EXPECT_EQ(
      proof_of_bip("leader\nvar x >= 0\nminimize x - 9 y\nfollower\nvar y in [0, 1]\nminimize (1 - 3 x) * y")
          .values,
      (Texts{"1/3", "1"}));
  EXPECT_EQ(proof_of_bip("leader\nvar x = 1\nfollower\nvar y\nmaximize x * y - 3.5 y^2").values,
            (Texts{"1", "1/7"}));
  EXPECT_EQ(proof_of_bip("leader\nminimize dual(r)\nfollower\nvar y\nmaximize y\nr: 7 y <= 2").values,
            (Texts{"2/7", "1/7"}));
}

TEST(Exact, RejectsWhatIsRightOnlyWithinTheTolerances) {
  EXPECT_EQ(proof_of_bip("leader\nvar x <= 1\nx >= 1.00000000000000000001").kind, Kind::not_feasible);
  EXPECT_EQ(proof_of_bip("leader\nvar n integer\nn = 1.000000001", {1}).kind, Kind::not_feasible);
  EXPECT_EQ(proof_of_bip("leader\nvar y in [1, 2]\ny complements 1e-30 + y - 2\ny >= 2", {2}).kind,
            Kind::not_feasible);
  EXPECT_EQ(proof_of_bip("leader\nvar y >= 0\nvar x = 1\ny complements x + y - 0.99999999999999999999").kind,
            Kind::proved);
  const std::string tie = "follower\nvar a, b >= 0\nminimize a + 1.000000000001 b\n";
  EXPECT_EQ(proof_of_bip("leader\n" + tie + "a + b = 1", {0, 1}).kind, Kind::not_optimal);
  const std::string pairs = "leader\n" + tie + "a complements a + b - 1\nb complements 3 (a + b - 1)";
  EXPECT_EQ(proof_of_bip(pairs, {0, 1}).kind, Kind::not_optimal);
  EXPECT_EQ(proof_of_bip(pairs, {1, 0}).kind, Kind::proved);
}

TEST(Exact, ClaimsNoOptimalityThatItHasNotProved) {
  const std::string follower = "leader\nfollower\nvar a, b in [0, 1]\nminimize a\n";
  EXPECT_TRUE(contains(
      proof_of_bip(follower + "a complements a + b - 1\nb complements a + 0.99999999999999999999 b - 1")
          .reason,
      "not exactly monotone"));
  EXPECT_TRUE(contains(proof_of_bip("leader\nfollower\nvar n binary\nminimize n").reason, "integers"));
  EXPECT_TRUE(contains(error_of([] { proof_of_bip("leader\nvar x <= 2^0.5"); }),
                       "model:2:12: this cannot be read exactly"));
}

TEST(Exact, ReadsTheNumeralsOfTheOtherFormats) {
  const auto json = [](const std::string& text) { return proof_of({".json", {{"m.json", text}}}); };
  EXPECT_EQ(json(R"({"c": [1], "A": [[3]], "a": [−0.10000000000000000001]})").objective,
            "-10000000000000000001/300000000000000000000");
  EXPECT_EQ(json(R"({"c": [1], "A": {"rows": [0, 0], "columns": [0, 0], "values": [0.1, 0.2]}, "a": [1]})")
                .objective,
            "10/3");
  EXPECT_EQ(json(R"({"c": [1], "x_lower": [1.00000000000000000001]})").objective,
            "100000000000000000001/100000000000000000000");
  EXPECT_EQ(json(R"({"c": [1, 1], "x_lower": [null, 9007199254740993], "A": [[0, 1], [1, 0]], "a": [0, 0]})")
                .objective,
            "9007199254740993");
  const std::string mps =
      "ROWS\n N o\n L r\nCOLUMNS\n x o 1 r 1\nRHS\n s r 100.1\nRANGES\n s r 100\nENDATA\n";
  EXPECT_EQ(proof_of({".mps", {{"m.mps", mps}, {"m.aux", "N 0\nM 0\n"}}}).objective, "1/10");
}

TEST(Exact, AddsRepeatedEntriesAndRangesWithoutRounding) {
  const auto kind = [](const io::ModelTexts& texts) { return proof_of(texts, {1}).kind; };
  const auto json = [](const std::string& more) -> io::ModelTexts {
    return {
        ".json",
        {{"m.json", R"({"x_upper": [1], "a": [1], "A": {"rows": [0, 0], "columns": [0, 0], "values": [1, )" +
                        more + "]}}"}}};
  };
  const auto dat = [](const std::string& more) -> io::ModelTexts {
    return {".dat",
            {{"m.dat", "[1,0,2] [0] [] [1,-1] [] [[2,1,3],[0,2],[2,1],[0,0,0],[1," + more +
                           ",-1]] [[2,0,0],[0,0],[0,0],[],[]] [[0,1,0],[],[],[],[]] [[0,0,0],[],[],[],[]]"}}};
  };
  const auto mps = [](const std::string& range) -> io::ModelTexts {
    return {".mps",
            {{"m.mps", "ROWS\n N o\n E r\nCOLUMNS\n x r 1\nRHS\n s r 2\nRANGES\n s r " + range +
                           "\nBOUNDS\n UP b x 1\nENDATA"},
             {"m.aux", "N 0\nM 0"}}};
  };
  for (const io::ModelTexts& texts : {json("-1e-17"), dat("-1e-17"), mps("-0.99999999999999999")}) {
    EXPECT_EQ(kind(texts), Kind::not_feasible) << texts.extension;
  }
  for (const io::ModelTexts& texts : {json("1e-17"), dat("1e-17"), mps("-1.00000000000000001")}) {
    EXPECT_EQ(kind(texts), Kind::proved) << texts.extension;
  }
}

/// The numerals must be short, so that none is rounded.
void expect_numbers_as_rounded(const io::ModelTexts& texts) {
  const Model model = texts.read();
  const exact::Numbers numbers = exact::numbers_of(texts);
  const Program& program = model.program();
  const auto expect_sum = [](const exact::Terms& terms, const SparseVector& rounded) {
    exact::Terms expected;
    for (const auto& [column, value] : rounded) expected[column] = exact::shortest_decimal(value);
    EXPECT_TRUE(terms == expected);
  };
  const auto expect_range = [](const exact::RationalInterval& range, double lower, double upper) {
    EXPECT_EQ(range.lower ? exact::to_double(*range.lower) : -kInfinity, lower);
    EXPECT_EQ(range.upper ? exact::to_double(*range.upper) : kInfinity, upper);
  };
  const auto expect_affine = [&](const exact::Polynomial& polynomial, const Affine& rounded) {
    expect_sum(polynomial.terms, rounded.terms);
    EXPECT_EQ(exact::to_double(polynomial.constant), rounded.constant);
  };
  for (int k = 0; k < count(program.columns); ++k) {
    expect_range(numbers.bounds.at(k), program.columns[k].lower, program.columns[k].upper);
  }
  for (int k = 0; k < count(program.rows); ++k) {
    expect_sum(numbers.rows.at(k), program.rows[k].terms);
    expect_range(numbers.row_ranges.at(k), program.rows[k].lower, program.rows[k].upper);
  }
  for (int k = 0; k < count(program.pairs); ++k) {
    expect_affine(numbers.functions.at(k), program.pairs[k].function);
  }
  for (int k = 0; k < program.levels(); ++k) {
    expect_affine(numbers.objectives.at(k), program.objectives[k].linear);
  }
}

TEST(Exact, PutsEveryNumeralWhereTheReaderDoes) {
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(4); ++seed) {
      const Model model = build(generate(family, seed), {.maximizes = seed % 2 == 1});
      for (const char* name : {"m.json", "m.dat", "m.mps"}) {
        SCOPED_TRACE(name + text_of(model));
        if (error_of([&] { write_model(model, scratch_file(name)); }) != "no error") continue;
        expect_numbers_as_rounded(io::ModelTexts::of(scratch_file(name), {}));
      }
    }
  }
  const std::string mps =
      "OBJSENSE MAX\nROWS\n N o\n G g\n L l\n E e\nCOLUMNS\n x o 2 g 3\n y o 4 l 5\n z e 6\nRHS\n s o 7 g "
      "8\n s l 9\n"
      "RANGES\n s g -10 l 11\n s e 12\nBOUNDS\n LO b x 1.5\n SC b x 13\n BV b y\n UP b z -14\nENDATA";
  expect_numbers_as_rounded({".mps", {{"m.mps", mps}, {"m.aux", "N 1\nM 1\nLC 0\nLR 2\nLO 15"}}});
  expect_numbers_as_rounded(
      {".mps",
       {{"m.mps", mps},
        {"m.aux", "N 3\nM 1\nLC 5\nLC 3\nLC 4\nLR 2\nLO 15\nLO 16\nLO 17\nIC 18\nIC 19\nIC 20\nIB 21"}}});
}

TEST(Exact, TakesNumbersUpToItsLimit) {
  EXPECT_EQ(msb(numerator(exact::power(2, 99'999))), 99'999U);
  EXPECT_TRUE(contains(error_of([] { exact::power(2, 100'000); }), "more than 100000 bits"));
  EXPECT_EQ(exact::from_decimal("1." + std::string(30'000, '0')), 1);
  const std::string text = "{\"c\":\n[1." + std::string(31'000, '0') + "]}";
  EXPECT_TRUE(contains(error_of([&] { exact::numbers_of({".json", {{"m.json", text}}}); }), "m.json:2:2:"));
}

TEST(Exact, ProvesTheOptimaOfRandomPrograms) {
  int proved = 0;
  for (const Family& family : families()) {
    for (int seed = 0; seed < seeds(40); ++seed) {
      const Spec spec = generate(family, seed);
      const std::string text = text_of(build(spec, {.maximizes = seed % 2 == 0}));
      const Result result = solve(parse_model(text));
      if (result.status != Status::optimal) continue;
      const exact::ExactResult proof = proof_of_bip(text, result.values);
      ASSERT_TRUE(proof.kind == Kind::proved || proof.kind == Kind::feasible) << text;
      const std::size_t bar = proof.objective.find('/');
      const double below = bar == std::string::npos ? 1 : std::stod(proof.objective.substr(bar + 1));
      EXPECT_NEAR(std::stod(proof.objective) / below, result.objective.value_or(0), 1e-4) << text;
      proved += proof.kind == Kind::proved ? 1 : 0;
    }
  }
  EXPECT_GT(proved, quota(250));
}

// With the follower's objective turned round, its best responses are its worst.
TEST(Exact, ProvesNoResponseThatCanBeBettered) {
  int refused = 0;
  for (const char* name : {"linear", "skew", "mixed_skew", "mixed_monotone"}) {
    for (int seed = 0; seed < seeds(150); ++seed) {
      Spec spec = generate(family_named(name), seed);
      const std::vector<double> point = solve(build(spec)).values;
      for (int& cost : spec.costs[1]) cost = -cost;
      const io::ModelTexts texts{".bip", {{"model", text_of(build(spec))}}};
      if (point.empty() || check(texts.read(), point).accepted) continue;
      EXPECT_NE(exact::prove(texts.read(), texts, point).kind, Kind::proved) << texts.sources[0].text();
      ++refused;
    }
  }
  EXPECT_GT(refused, quota(50));
}

}  // namespace
}  // namespace biperp::testing
