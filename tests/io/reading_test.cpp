// Whatever a model file holds is used, refused or named in a warning.
#include "io/formats.hpp"
#include "io/text/words.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

using io::replaced;

constexpr const char* kTwoRows = R"(NAME mill
ROWS
 N cost
 L wood
 G order
COLUMNS
 x cost -1 wood 1
 y cost -3 wood 1
 y order 1
RHS
 rhs wood 8
 rhs order 2
BOUNDS
 UP b y 5
ENDATA
)";
constexpr const char* kOrderIsFollowers = "N 1\nM 1\nLC 1\nLR 1\nLO 1\nOS 1\n";

Model mill(const std::string& old_part = "NAME", const std::string& new_part = "NAME",
           const std::string& auxiliary = kOrderIsFollowers) {
  return io::read_bilevel({"m.mps", replaced(kTwoRows, old_part, new_part)}, {"m.aux", auxiliary});
}

std::string warnings_of(const Model& model) {
  std::string all;
  Options options;
  options.on_warning = [&all](const std::string& warning) { all += warning + "\n"; };
  describe(model, options);
  return all;
}

struct Edit {
  std::string old_part;
  std::string new_part;
  std::string message;
};

TEST(MpsReading, IndicesCountNoFreeRow) {
  const Model model = mill(" L wood", " N spare\n L wood\n N other");
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, -12}));
  EXPECT_TRUE(contains(warnings_of(model), "m.mps:4: 'spare' is ignored"));
  EXPECT_TRUE(contains(warnings_of(model), "and 1 more"));
  EXPECT_TRUE(contains(error_of([] { mill(" L wood", " N spare\n L wood", "N 0\nM 1\nLR 2"); }),
                       "counts no N row, must be a whole number from 0 to 1"));

  // A row whose constant is infinite does count.
  const Model loose = mill("wood 8", "wood 1e30");
  EXPECT_EQ(loose.program().rows[1].level, kFollower);
}

TEST(MpsReading, IndicesOfAnInterdictionGameCountNoFreeRow) {
  const std::string mps =
      "ROWS\n N o\n N spare\n L r\nCOLUMNS\n y o -1 r 1\nRHS\n s r 3\nBOUNDS\n UP b y 4\nENDATA";
  const Model model =
      io::read_bilevel({"m.mps", mps}, {"m.aux", "N 1\nM 2\nLC 1\nLR 1\nLR 2\nLO -1\nIC 1\nIB 0"});
  for (const Row& row : model.program().rows) {
    EXPECT_EQ(row.level == kFollower, row.name == "r" || row.name == "allowed[y]") << row.name;
  }
}

TEST(MpsReading, ADollarStartsACommentUnlessItStartsAName) {
  for (const char* line : {" L wood", " y order 1", " x cost -1 wood 1", " rhs order 2", " UP b y 5"}) {
    EXPECT_EQ(text_of(mill(line, line + std::string(" $ wood 7"))), text_of(mill())) << line;
    EXPECT_EQ(text_of(mill(line, line + std::string(" $note\n$ a whole line"))), text_of(mill())) << line;
  }
  EXPECT_EQ(text_of(mill("wood", "$wood")), replaced(text_of(mill()), "wood", "\"$wood\""));
  EXPECT_EQ(text_of(mill(" y ", " $y ")), replaced(text_of(mill()), " y", " \"$y\""));
}

TEST(MpsReading, RefusesWhatReadersTakeInDifferentWays) {
  const std::vector<Edit> edits{
      {"rhs order", "other order", "m.mps:12:2: this is a second set of right-hand sides, after 'rhs'"},
      {"BOUNDS", "RANGES\n one wood 1\n two order 1\nBOUNDS", "a second set of ranges"},
      {"UP b y 5", "UP b y 5\n UP b y 4", "'y' already has the upper bound 5"},
      {"UP b y 5", "UP b y 5\n FR b y", "'y' already has the upper bound 5"},
      {"UP b y 5", "LO b y 1\n FX b y 2", "'y' already has the lower bound 1"},
      {"UP b y 5", "BV b y\n UP b y 5", "'y' already has the upper bound 1"},
      {"RHS", " x wood 2\nRHS", "m.mps:10:4: this entry is given twice"},
      {"RHS", " x order 2\n y cost 1\nRHS", "m.mps:11:4: this entry is given twice"},
      {"RHS", " m 'MARKER' 'INTORG'\n x order 2\nRHS", "both between integer markers and outside"},
      {"ROWS", "OBJSENSE\n MAX\n MIN\nROWS", "the other sense"},
      {"ROWS", "OBJSENSE\n MAX MIN\nROWS", "expected MIN or MAX"},
      {"ROWS", "OBJSENSE MINMAX\nROWS", "expected MIN or MAX"},
      {"ROWS", "OBJNAME profit\nROWS", "there is no row 'profit'"},
      {"ROWS", "OBJNAME wood\nROWS", "its type must be N"},
      {"COLUMNS", " N profit\nOBJNAME profit\nCOLUMNS", "the objective is already 'cost'"},
      {"ENDATA", "SOS\n S1 SOS s 1\n x 1\n y 2\nENDATA", "the section SOS is not read"},
      {"COLUMNS", "USERCUTS\n L cut\nCOLUMNS", "the section USERCUTS is not read"},
      {"ENDATA", "ENDATA\nNAME mill\nQUADOBJ\n x x 1\nENDATA", "QUADOBJ stands after ENDATA"},
  };
  for (const Edit& edit : edits) {
    EXPECT_TRUE(contains(error_of([&] { mill(edit.old_part, edit.new_part); }), edit.message));
  }
}

TEST(MpsReading, TakesRepeatsThatLoseNothing) {
  for (const char* bounds : {"UP b y 5\n UP b y 5.0", "PL b y\n UP b y 5", "FR b y 0\n LO b y 0\n UP y 5"}) {
    const Model model = mill("UP b y 5", bounds);
    EXPECT_EQ(text_of(model), text_of(mill())) << bounds;
    EXPECT_EQ(warnings_of(model), "");
  }
  EXPECT_EQ(text_of(mill(" x cost -1 wood 1\n y cost -3 wood 1", " x cost -1\n y cost -3 wood 1\n x wood 1")),
            text_of(mill()));
}

TEST(MpsReading, NamesWhatItIgnoresOrAssumes) {
  const std::vector<Edit> edits{
      {"NAME", "*SENSE:Maximize\nNAME",
       "m.mps:1: '*SENSE:Maximize' is only a comment, so the leader minimizes"},
      {"ENDATA", "ENDATA\n* fine\n UP b x 1", "m.mps:17: 'UP b x 1' is ignored"},
      {"UP b y 5", "UP b y -5", "'y' has a negative upper bound"},
      {"UP b y 5", "MI b y 5", "'5' is ignored"},
      {"BOUNDS", "RANGES\n r cost 7\nBOUNDS", "'7' is ignored"},
      {"RHS", " *z cost 1\nRHS", "'*z' starts a comment"},
  };
  for (const Edit& edit : edits) {
    EXPECT_TRUE(contains(warnings_of(mill(edit.old_part, edit.new_part)), edit.message));
  }
  EXPECT_EQ(warnings_of(mill("NAME", "*SENSE:Maximize\nOBJSENSE MAX\nNAME")), "");
}

TEST(AuxiliaryReading, DropsNoEntry) {
  const auto error = [](const std::string& auxiliary) {
    return error_of([&] { mill("NAME", "NAME", auxiliary); });
  };
  const std::string sections = "@VARSBEGIN\ny 1\n@VARSEND\n";
  EXPECT_TRUE(
      contains(error("N 1\nM 0\n@OBJSENSE\n" + sections), "m.aux:3:1: the entry '@OBJSENSE' has no value"));
  EXPECT_TRUE(contains(error("N 1\nM 0\n@MAXIMIZE\n" + sections), "'@MAXIMIZE' has no value"));
  EXPECT_TRUE(contains(error("N 1\nM 0\nOS MAX MIN\n" + sections), "m.aux:3:4:"));
  EXPECT_TRUE(contains(error("N 2\nM 0\nLC x\n" + sections + "LO 5"), "another column"));
  EXPECT_EQ(error("N 1\nM 0\n@NAME\n" + sections), "no error");
  EXPECT_TRUE(contains(warnings_of(mill(" x ", " 1 ", "N 1\nM 0\nLC 1\nLO 1")), "'1' is read as an index"));
}

TEST(JsonReading, RefusesANullButForABound) {
  const auto error = [](const std::string& entry) {
    return error_of([&] { io::read_json({"m.json", R"({"y_names": ["y"], )" + entry + "}"}); });
  };
  for (const std::string key :
       {"sense", "constant", "c", "d", "e", "a", "b", "q", "A", "B", "C", "D", "N", "M", "x_names"}) {
    for (const char* value : {"null", "true", "[null]", "[[null]]", "\"1\""}) {
      EXPECT_TRUE(contains(error('"' + key + "\": " + value), "m.json: \"" + key + '"')) << value;
    }
  }
  EXPECT_EQ(error(R"("x_lower": null, "x_upper": [null])"), "no error");
  EXPECT_TRUE(contains(error(R"("c": [1]} {"c": [2])"), "expected end of input"));
  EXPECT_TRUE(contains(error(R"("x_lower": [-Infinity])"), "null stands for no bound"));
  EXPECT_TRUE(contains(error(R"("c": [1, ])"), "no comma before a closing bracket"));
  EXPECT_TRUE(contains(error(R"("M": {"rows": [0], "rows": [0], "columns": [0], "values": [1]})"), "twice"));
  EXPECT_TRUE(contains(error(R"("M": {"rows": [0, 0], "columns": [0, 0], "values": [1e308, 1e308]})"),
                       "range of numbers"));
}

std::string bip_error(const std::string& statements) {
  return error_of([&] { parse_model("leader\nvar y[1], y[2]\n" + statements); });
}

TEST(BipReading, PointsToPythonForIndexedModels) {
  for (const char* text : {"set T = 1..24",
                           "set T := 1..24;",
                           "param cost = 3",
                           "param cost{t in T};",
                           "minimize sum(t in 1..2) y[t]",
                           "minimize sum{t in T} y[t]",
                           "minimize 2 sum(y[t] for t in T)",
                           "minimize sum y[t]",
                           "minimize ∑ y[t]",
                           "minimize sum_t y[t]",
                           "var x[1..24] >= 0\nminimize x[3]",
                           "var x[1:24]\nx[1] <= 1",
                           "var x[24]\nx[1] <= 1",
                           "var x[t] >= 0 for t in T",
                           "var x{1..24}",
                           "y[t] <= 5",
                           "forall t in T: y[t] <= 5",
                           "y[1] <= 5, t in 1..2",
                           "var x(t)",
                           "param: c = 3",
                           "y[1] + ... + y[2] <= 1"}) {
    EXPECT_TRUE(contains(bip_error(text), "Python")) << text;
  }
  EXPECT_TRUE(contains(error_of([] { parse_model("set T = 1..3\nleader"); }), "Python"));
  EXPECT_TRUE(
      contains(warnings_of(parse_model("leader\nvar x[1..24]")), "model:2: 'x[1..24]' is one variable"));
  for (const char* text : {"y[3] <= 1", "var sum\nsum + z <= 1", "var set integer >= y[1]"}) {
    EXPECT_FALSE(contains(bip_error(text), "Python")) << text;
  }
}

TEST(BipReading, LeavesTheWordsOfIndexedModelsFreeForVariables) {
  const Model model = parse_model(
      "leader\nvar sum, set, param, for, \"x[1..2]\" in [0, 1]\nmaximize sum + 2 set + 4 param + for\nset: "
      "sum + param <= 1");
  EXPECT_TRUE(agrees(solve(model), {Status::optimal, 7}));
  EXPECT_EQ(warnings_of(parse_model(text_of(model))), "");
}

TEST(BipReading, RefusesArithmeticThatLeavesTheRangeOfNumbers) {
  for (const char* text :
       {"y[1] <= 10^400", "var x <= 1e200 * 1e200", "y[1] <= 1e308 + 1e308", "y[1] <= 0^-1",
        "1e-200 (1e-200 y[1]) >= 1", "y[1] / 1e200 / 1e200 >= 1", "0.5^2000 * y[1] >= 1"}) {
    EXPECT_TRUE(contains(bip_error(text), "out of the range of numbers")) << text;
  }
  EXPECT_EQ(bip_error("-inf <= 5e-324 y[1] - 1.7e308 y[2] <= 2 * inf"), "no error");
}

TEST(BipReading, NamesAControlCharacterByItsCode) {
  EXPECT_TRUE(contains(bip_error("\x1B[32m"), "model:3:1: unexpected control character, of code 27"));
}

TEST(BipReading, AdvisesAnEquilibriumForFollowersThatInteract) {
  const std::string firms = "leader\nvar a = 60\nfollower\nvar q1, q2 >= 0\n";
  const std::string first = "maximize (a - q1 - q2) * q1\n";
  const std::string pair = "q1 complements 2 q1 + q2 - a";
  EXPECT_TRUE(contains(error_of([&] { parse_model(firms + first + "maximize (a - q1 - q2) * q2"); }), pair));
  const Result result = solve(parse_model(firms + pair + "\nq2 complements q1 + 2 q2 - a"));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.values[1], 20, 1e-9);
  EXPECT_NEAR(result.values[2], 20, 1e-9);
}

TEST(Warnings, NameAnObjectiveWithNoneOfItsLevelsVariables) {
  const auto warnings = [](const std::string& lower_levels) {
    return warnings_of(parse_model("leader\nvar x, w in [0, 1]\nfollower\nvar y in [0, 1]\n" + lower_levels));
  };
  EXPECT_TRUE(contains(warnings("minimize x * w"),
                       "the follower's objective has none of its own variables, only 'x', 'w'"));
  EXPECT_TRUE(
      contains(warnings("follower\nvar z in [0, 1]\nminimize y"), "the third level's objective has none"));
  for (const char* fine : {"", "minimize 3", "minimize x * y", "minimize z\nfollower\nvar z in [0, 1]"}) {
    EXPECT_EQ(warnings(fine), "") << fine;
  }
}

TEST(Warnings, ReachEveryUseOfAModel) {
  Model model;
  const Variable x = model.add_variable(Level::leader, "x", 0, 1);
  model.add_variable(Level::follower, "y", 0, 1);
  model.minimize(Level::follower, x);
  int warnings = 0;
  Options options;
  options.on_warning = [&warnings](const std::string& /*warning*/) { ++warnings; };
  check(model, solve(model, options).values, options);
  EXPECT_EQ(warnings, 2);
  EXPECT_TRUE(contains(write_model(model, scratch_file("m.bip")).at(0), "none of its own"));
  EXPECT_TRUE(contains(write_reformulation(model, scratch_file("m.lp")).at(0), "none of its own"));
}

TEST(Violations, NumberUnnamedRowsWithinTheirLevel) {
  Model model;
  const Variable x = model.add_variable(Level::leader, "x");
  model.add_row(Level::follower, x <= 5, "named");
  for (int row = 0; row < 40'000; ++row) {
    model.add_row(row % 2 == 0 ? Level::leader : Level::follower, x <= 0);
  }
  const std::vector<Violation> violations = check(model, {1}).violations;
  ASSERT_EQ(violations.size(), 40'000U);
  EXPECT_EQ(violations.front().place, "row 1 of the leader");
  EXPECT_EQ(violations.back().place, "row 20001 of the follower");
}

}  // namespace
}  // namespace biperp::testing
