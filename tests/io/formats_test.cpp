// .json, .dat and .mps. Each is compared with the same model in the .bip language.
#include <fmt/format.h>
#include "io/text/words.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

using io::replaced;

std::string bip(const std::string& text) { return text_of(parse_model(text)); }

/// The model, or the error.
std::string read(const std::string& name, const std::string& text) {
  std::string model;
  const std::string error = error_of([&] { model = text_of(read_model(scratch_file(name, text))); });
  return model.empty() ? error : model;
}

std::string read_mps(const std::string& mps, const std::string& auxiliary) {
  scratch_file("m.aux", auxiliary);
  return read("m.mps", mps);
}

TEST(Json, ReadsDenseAndSparseMatricesAndLeavesTheRestZero) {
  EXPECT_EQ(read("m.json",
                 R"({"sense": "max", "c": [1, 0], "x_upper": [null, 4], "e": [2], "A": [[1, -1]], "b": [-3],
                               "D": [[-1]], "N": {"rows": [0, 0], "columns": [1, 1], "values": [2, 3]}, "M": [[7]]})"),
            bip("leader\nvar x1\nvar x2 <= 4\nmaximize x1\nx1 - x2 >= 0\n"
                "follower\nvar y1 >= 0\nminimize 2 y1\n-y1 >= -3\ny1 complements 5 x2 + 7 y1"));
}

TEST(Json, ErrorsNameThePlace) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"c": [1], "Q": [1]})", "unknown key 'Q'"},
      {R"({"c": [1], "c": [2]})", "'c' appears twice"},
      {R"({"c": [1, "2"]})", R"("c"[1] must be a number)"},
      {R"({"d": [1], "M": [[1, 2]]})", R"("d" has 1 entries, but "M"[0] has 2)"},
      {R"({"d": [1], "M": {"rows": [1], "columns": [0], "values": [1]}})", "has the index 1"},
      {R"({"M": {"rows": [2e9], "columns": [0], "values": [1]}})", "a whole number from 0"},
      {R"({"d": [1], "M": {"shape": [1, 2], "rows": [], "columns": [], "values": []}})",
       R"("M" has 2 columns)"},
      {R"({"M": {"shape": [1], "rows": [], "columns": [], "values": []}})", "two whole numbers"},
      {R"({"x_lower": [2], "x_upper": [1]})", "which is above"},
      {R"({"c": [1], "sense": "up"})", R"("min" or "max")"},
      {"{\n\"c\": [1,, 2]}", "m.json:2:9:"},
      {R"({"c": [1e999]})", "overflow"},
      {"[1]", "expected a JSON object"},
      {" \n", "the file is empty"},
  };
  for (const auto& [text, cause] : cases) EXPECT_TRUE(contains(read("m.json", text), cause));
}

constexpr const char* kDat = R"([1,2,1]
[3] [4,0] [5] [6,-7]
[[1,1,1],[0],[1],[0],[2]]
[[1,2,0],[0],[0],[0],[0]]
[[2,1,1],[0,0],[0,1],[0],[8]]
[[2,2,3],[0,2],[2,1],[1,0,0],[1.5,9,-1]])";

TEST(Dat, IsAnLpccWithNonnegativeVariables) {
  EXPECT_EQ(read("m.dat", kDat),
            bip("leader\nvar x1 >= 0\nminimize 3 x1 + 4 y1\n2 x1 >= 5\nfollower\nvar y1, y2 >= 0\n"
                "y1 complements 6 + 9 y1 + 1.5 y2\ny2 complements -7 + 8 x1 - y1"));
  write_model(read_model(scratch_file("m.dat")), scratch_file("again.dat"));
  EXPECT_EQ(text_of(read_model(scratch_file("again.dat"))), read("m.dat", kDat));
}

TEST(Dat, ErrorsNameThePlace) {
  EXPECT_TRUE(contains(read("m.dat", replaced(kDat, "[4,0]", "[4]")),
                       "m.dat:2:5: d should have 2 entries, but has 1"));
  EXPECT_TRUE(contains(read("m.dat", replaced(kDat, "[1,0,0]", "[2,0,0]")),
                       "a column index must be a whole number from 0 to 1"));
  EXPECT_TRUE(contains(read("m.dat", replaced(kDat, "[0,2],[2,1]", "[0,1],[2,1]")), "share an entry"));
  EXPECT_TRUE(contains(read("m.dat", replaced(kDat, "-1]]", "-1")), "ends in the middle of the values of M"));
  EXPECT_TRUE(contains(read("m.dat", replaced(kDat, "[3]", "[nan]")), "expected a number"));
}

constexpr const char* kMps = R"(NAME small
ROWS
 L first
 N cost
 G second
COLUMNS
 x cost 1 first 1
 x second 2
 y cost -3 first 1
 y second -1
RHS
 rhs first 8 second 1
BOUNDS
 UP b y 5
ENDATA
)";
constexpr const char* kByIndex = "N 1\nM 1\nLC 1\nLR 1\nLO 4\nOS -1\n";

TEST(Mps, EveryDialectSaysTheSame) {
  const std::string expected =
      bip("leader\nvar x >= 0\nminimize x - 3 y\nfirst: x + y <= 8\n"
          "follower\nvar y in [0, 5]\nmaximize 4 y\nsecond: 2 x - y >= 1");
  for (const char* auxiliary : {
           kByIndex,
           "N 1\nM 1\nLC y\nLR second\nLO 4\nOS -1\n",
           "N 1\nM 1\nOS -1\n@VARSBEGIN\ny 4\n@CONSTSBEGIN\nsecond\n",
           "@NUMVARS\n1\n@NUMCONSTRS\n1\n@OBJSENSE\nMAX\n@VARSBEGIN\ny "
           "4\n@VARSEND\n@CONSTRSBEGIN\nsecond\n@CONSTRSEND\n@NAME\nm\n@MPS\nm.mps",
           "@NUMVARS\n1\n@NUMCONSTR\n1\n@VARSBEGIN\ny "
           "4\n@VARSEND\n@CONSTRBEGIN\nsecond\n@CONSTREND\n@OBJESENSE\n-1\n@LP\nm.lp",
       }) {
    EXPECT_EQ(read_mps(kMps, auxiliary), expected) << auxiliary;
  }
}

TEST(Mps, InterdictionAddsTheLeader) {
  const std::string mps = replaced(kMps, " UP b y 5", " UP b y 5\n UP b x 2");
  const std::string auxiliary =
      "N 2\nM 4\nLC 2\nLC 3\nLR 1\nLR 2\nLR 3\nLR 4\nLO 1\nLO -3\nOS 1\nIC 6\nIC 7\nIB 9\n";
  EXPECT_EQ(read_mps(mps, auxiliary),
            bip("leader\nvar interdict[x], interdict[y] binary\nminimize -x + 3 y\nbudget: 6 interdict[x] + "
                "7 interdict[y] <= 9\n"
                "follower\nvar x in [0, 2]\nvar y in [0, 5]\nminimize x - 3 y\nfirst: x + y <= 8\nsecond: 2 "
                "x - y >= 1\n"
                "allowed[x]: x + 2 interdict[x] <= 2\nallowed[y]: y + 5 interdict[y] <= 5"));
  EXPECT_TRUE(contains(read_mps(kMps, auxiliary), "an upper bound on 'x'"));
}

TEST(Mps, ReadsEveryKindOfBound) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"UP b y -2", "<= -2"},
      {"LO b y -4\n UP b y -2", "in [-4, -2]"},
      {"FX b y 3", "= 3"},
      {"FR b y", ""},
      {"MI y\n UP y 6", "<= 6"},
      {"PL b y", ">= 0"},
      {"BV b y", "integer in [0, 1]"},
      {"LI b y 2\n UI b y 1e30", "integer >= 2"},
  };
  for (const auto& [bounds, declared] : cases) {
    EXPECT_TRUE(contains(read_mps(replaced(kMps, "UP b y 5", bounds), kByIndex),
                         "var y" + std::string(declared.empty() ? "" : " ") + declared + "\n"));
  }
  const std::string marked = replaced(replaced(kMps, "COLUMNS\n", "COLUMNS\n m 'MARKER' 'INTORG'\n"), "RHS\n",
                                      " m 'MARKER' 'INTEND'\nRHS\n");
  EXPECT_TRUE(contains(read_mps(marked, kByIndex), "var x integer in [0, 1]"));
  EXPECT_TRUE(contains(read_mps(marked, kByIndex), "var y integer in [0, 5]"));
}

TEST(Mps, ASemicontinuousColumnIsZeroOrWithinItsBounds) {
  // The follower takes y = min(2x - 1, 9) if that is 6 or more, which needs x + y >= 9.5, and else 0.
  for (const auto& [capacity, value] : {std::pair{"9", 0.5}, {"9.5", -14.5}}) {
    read_mps(replaced(replaced(kMps, "UP b y 5", "LO b y 6\n SC b y 9"), "first 8",
                      std::string("first ") + capacity),
             kByIndex);
    EXPECT_TRUE(agrees(solve(read_model(scratch_file("m.mps"))), {Status::optimal, value}));
  }
}

TEST(Mps, ReadsTheFixedLayoutWithRangesSenseAndAConstant) {
  const std::string mps = R"(NAME          fixed
OBJSENSE
    MAX
ROWS
 N  profit
 L  row one
 G  g
 E  up
 E  down
COLUMNS
    my x      profit             2.0   row one            1.0
    my x      g                  1.0   up                 1.0
    my x      down               1.0
RHS
              profit            -7.0   row one            4.0
RANGES
    R         row one           -3.0   g                  2.0
    R         up                 5.0   down              -6.0
ENDATA
)";
  EXPECT_EQ(read_mps(mps, "N 0\nM 1\nLR row one\n"),
            bip(replaced(
                "leader\nvar X >= 0\nmaximize 2 X + 7\ng: 0 <= X <= 2\nup: 0 <= X <= 5\ndown: -6 <= X <= 0\n"
                "follower\n\"row one\": 1 <= X <= 4",
                "X", "\"my x\"")));
}

TEST(Mps, ErrorsNameThePlace) {
  const auto with = [](const char* old_part, const char* new_part) {
    return read_mps(replaced(kMps, old_part, new_part), replaced(kByIndex, old_part, new_part));
  };
  EXPECT_TRUE(contains(with("x second 2", "x third 2"), "m.mps:8:4: there is no row 'third'"));
  EXPECT_TRUE(contains(with("x second 2", "x second 2,5"), "expected a number"));
  EXPECT_TRUE(contains(with("x second 2", "x first 2"), "given twice"));
  EXPECT_TRUE(contains(with("ENDATA", ""), "cut off"));
  EXPECT_TRUE(contains(with("BOUNDS", "QUADOBJ"), "QUADOBJ is not read"));
  EXPECT_TRUE(
      contains(with("LC 1", "LC 2"), "m.aux:3:4: a column's index must be a whole number from 0 to 1"));
  EXPECT_TRUE(contains(with("LC 1\nLR 1", "LC y\nLR secnod"), "no row 'secnod'; did you mean 'second'"));
  EXPECT_TRUE(contains(with("M 1", "M 2"), "m.aux:2:3: the count is 2, but 1"));
  EXPECT_TRUE(contains(with("OS -1", "OS -1\nOS 1"), "given twice"));
  EXPECT_TRUE(contains(with("UP b y 5", "UP b y 5\n UP c y 6"), "a second set of bounds"));
  EXPECT_TRUE(contains(with("UP b y 5", "UP b y"), "needs a number"));
  EXPECT_TRUE(contains(with("LO 4", ""), "0 of the follower's costs"));
  EXPECT_TRUE(contains(with("M 1", "M 2\nLR 1"), "listed twice"));
  EXPECT_TRUE(contains(read("alone.mps", kMps), "no auxiliary file"));
}

TEST(Conversion, KeepsEverythingThatMpsCanHold) {
  const Model model = parse_model(
      "leader\nvar n integer >= -3\nvar k integer >= 0\nvar unused\nminimize 0.1 n - y + 2\nr: 0.1 <= n + k "
      "<= 0.7\n"
      "follower\nvar y <= -1\nminimize 1e-12 y\nobjective: y - n = 0");
  write_model(model, scratch_file("m.mps"));
  EXPECT_EQ(text_of(read_model(scratch_file("m.mps"))), text_of(model));
}

TEST(Conversion, NegatesAMaximizingLeaderForMpsAndSaysSo) {
  const std::string rest = "\nfollower\nvar y >= 0\nminimize y\nr: y >= x";
  const std::vector<std::string> notes =
      write_model(parse_model("leader\nvar x in [0, 4]\nmaximize 2 x - y + 1" + rest), scratch_file("m.mps"));
  EXPECT_TRUE(contains(notes.at(0), "the leader minimizes the negative of its objective"));
  EXPECT_EQ(text_of(read_model(scratch_file("m.mps"))),
            bip("leader\nvar x in [0, 4]\nminimize y - 2 x - 1" + rest));
}

TEST(Conversion, SaysWhatTheTargetCannotHoldAndWritesNothing) {
  const auto refusal = [](const std::string& follower, const std::string& name) {
    std::string error = error_of(
        [&] { write_model(parse_model("leader\nvar x\nfollower\n" + follower), scratch_file(name)); });
    EXPECT_FALSE(std::filesystem::exists(scratch_file(name)));
    return error;
  };
  EXPECT_TRUE(contains(refusal("var y binary", "m.json"), "the integer variable 'y'"));
  EXPECT_TRUE(contains(refusal("var y", "m.json"), "the bounds [-inf, inf] of 'y'"));
  EXPECT_TRUE(contains(refusal("var y >= 0\nminimize y", "m.dat"), "a follower's objective"));
  EXPECT_TRUE(contains(refusal("var y >= 0", "m.dat"), "'x', which may be negative"));
  EXPECT_TRUE(contains(refusal("var y\ny complements x", "m.mps"), "the pair of 'y'"));
  EXPECT_TRUE(contains(refusal("var y\nminimize y^2", "m.mps"), "products"));
  EXPECT_TRUE(contains(refusal("follower", "m.mps"), "a third level"));
}

TEST(Conversion, RefusesProductsWhereverTheyAreUnlessTheTargetIsBip) {
  for (const char* name : {"m.json", "m.dat", "m.mps"}) {
    const auto refusal = [name](const std::string& leader, const std::string& follower) {
      const std::string text =
          fmt::format("leader\nvar x >= 0\n{}\nfollower\nvar y >= 0\n{}", leader, follower);
      return error_of([&] { write_model(parse_model(text), scratch_file(name)); });
    };
    EXPECT_TRUE(contains(refusal("minimize x * y", ""), "'x' times 'y' in the leader's objective"));
    EXPECT_TRUE(contains(refusal("budget: y^2 <= 1", ""), "'y' times 'y' in row 'budget'"));
    EXPECT_TRUE(contains(refusal("var b binary", "y <= 2\nb * y <= 1"), "in row 2 of the follower"));
  }
}

TEST(Conversion, KeepsProductsInABipFile) {
  const Model model = parse_model(R"(leader
      var x
      var b binary
      maximize -x^2 - dual(r) * y + 3
      -1 <= -dual(r)^2 + x / 3 <= 4
      -x * y = 0.1
    follower
      var y
      minimize y
      r: (1 - b) * (y - 4 x) >= 2)");
  const Model again = parse_model(text_of(model));
  EXPECT_EQ(text_of(again), text_of(model));
  const std::vector<double> point{2, 1, 5, 7};  // x, b, y and dual(r).
  const Program& program = again.program();
  const auto products_in = [&](int row) { return evaluate({false, {}, program.rows[row].products}, point); };
  EXPECT_EQ(evaluate(program.objectives[kLeader], point), -36);
  EXPECT_EQ(products_in(0), 3);
  EXPECT_EQ(products_in(1), -49);
  EXPECT_EQ(products_in(2), -10);
}

}  // namespace
}  // namespace biperp::testing
