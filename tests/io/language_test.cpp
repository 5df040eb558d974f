// The .bip language. Two texts mean the same if they are written back alike.
#include "support/models.hpp"

namespace biperp::testing {
namespace {

std::string meaning(const std::string& statements) {
  return text_of(parse_model("leader\nvar w\nfollower\nvar x, y, z\n" + statements));
}

std::string complaint(const std::string& statements) {
  return error_of([&] { meaning(statements); });
}

TEST(Language, WritesBackWhatItRead) {
  const std::string text = R"(
leader
  var a integer in [-1, 3]
  var "in" <= 0.1
  maximize -a + 2.5 dual(cap) + 4
follower
  var flow[a,b] >= 1e-09
  var "two ""words""" = 2
  minimize 3 flow[a,b] - a * flow[a,b] + 0.5 flow[a,b]^2
  cap: -1 <= "in" - flow[a,b] <= 7
  a + "two ""words""" = 0
)";
  EXPECT_EQ(text_of(parse_model(text)), text);
}

TEST(Language, HasTheUsualArithmetic) {
  EXPECT_EQ(meaning("2*x + 3y - (z - x)/2 + 1 <= 2 (w + 1)"), meaning("-2 w + 2.5 x + 3 y - 0.5 z <= 1"));
  EXPECT_EQ(meaning("minimize -x^2 + 2 y^2 + (x - 1)(x + 1) + 2^3"), meaning("minimize 2 y * y + 7"));
  EXPECT_EQ(meaning("1/4 x - -y >= 2e1"), meaning("0.25 x + y >= 20"));
  EXPECT_EQ(meaning("MAXIMISE 2·x − y\nx ≤ 1\ny ⊥ x"), meaning("maximize 2 x - y\nx <= 1\ny complements x"));
  EXPECT_EQ(meaning("var f[a, b] in [-inf, 1/2]\nf[ a,b ] >= 0"), meaning("var f[a,b] <= 0.5\nf[a,b] >= 0"));
  EXPECT_EQ(meaning("var a >= 0, <= 1 integer"), meaning("var a binary"));
}

TEST(Language, ChainsAreRangesOrSeveralRows) {
  EXPECT_EQ(meaning("r: 5 >= x + 1 >= 2"), meaning("r: 1 <= x <= 4"));
  EXPECT_EQ(meaning("r: x <= y <= z"), meaning("r[1]: x <= y\nr[2]: y <= z"));
}

TEST(Language, StatementsGoOnOverLines) {
  const std::string expected = meaning("minimize x - y\n-x + z <= 3");
  for (const char* layout : {
           "minimize x -\ny\n-x + z <= 3",
           "minimize\n  x  # a comment\n\n  - y\n-x + z <= 3",
           "minimize (x\n- y)\n-x\n  + z\n<= 3",
           "minimize x - y\n    -x + z <= 3",
           "minimize x\n    - y\n-x\n    + z <= 3",
       }) {
    EXPECT_EQ(meaning(layout), expected) << layout;
  }
  EXPECT_EQ(meaning("r:\nx\n+ y <= 1\n+ z"), meaning("r: x + y - z <= 1"));
  EXPECT_EQ(meaning("r: 1 <= x\n  - z\n  + y <= 3"), meaning("r: 1 <= x - z + y <= 3"));
  EXPECT_EQ(meaning("1 <= x\n-y <= 3"), meaning("1 <= x\n0 - y <= 3"));
  EXPECT_TRUE(contains(complaint("x <= y\n  + z <= 4"), "could end the statement above"));
  EXPECT_TRUE(contains(complaint("minimize x\n- y\n-x + z <= 3"), "could end the statement above"));
}

TEST(Language, ErrorsShowThePlaceAndTheNearestName) {
  EXPECT_EQ(error_of([] { parse_model("leader\n  var größe, price\n  größe + 2 prise <= 1\n", "m.bip"); }),
            "m.bip:3:13: 'prise' is not declared; did you mean 'price'?\n"
            "      größe + 2 prise <= 1\n"
            "                ^");
}

TEST(Language, ErrorsNameTheCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"minimze x", "did you mean 'minimize'"},
      {"x < 1", "write <="},
      {"x + y", "expected an operator, '<='"},
      {"x y <= 1", "but found 'y'"},
      {"x + <= 1", "expected a number, a variable"},
      {"(x + 1 <= 2", "expected ')'"},
      {"x * y <= 1", "multiplies 'x' by 'y', and one of the two must be a binary"},
      {"y complements x * y", "multiplies 'x' by 'y'. Let a row define"},
      {"minimize x^3", "exponent must be 1 or 2, since a product may have two variables at most. For more"},
      {"minimize x * y * z", "two variables at most"},
      {"x / y <= 1", "only a number can divide"},
      {"x <= 1e999", "out of the range"},
      {"x <= 1.2.3", "expected a number"},
      {"x <= 1,5", "but found ','"},
      {"0 <= x >= 1", "must all be the same"},
      {"0 <= 2 x complements y", "a pair is one variable"},
      {"0 ≤ x ⊥ y", "expected '>= 0'"},
      {"0 ≤ x ⊥ y ≥ 0", "declare it as '>= 0'"},
      {"x complements y >= 0", "leave this out"},
      {"var x", "declared twice"},
      {"var v in [2, 1]", "no number meets"},
      {"var v >= x", "a bound must be a number"},
      {"var v >= 1 >= 2", "already has this bound"},
      {"var in", "is a keyword"},
      {"r: x <= 1\nr: y <= 1", "named 'r'"},
      {"minimize x\nmaximize y", "already has an objective"},
      {"r: x <= 1\nminimize dual(r)", "only the leader"},
      {"leader", "already a leader"},
      {"follower\nfollower", "three levels at most"},
      {std::string(1000, '('), "nest more than"},
  };
  for (const auto& [text, cause] : cases) EXPECT_TRUE(contains(complaint(text), cause));
  EXPECT_TRUE(contains(error_of([] { parse_model("var x"); }), "the heading 'leader'"));
  EXPECT_TRUE(contains(error_of([] { parse_model("leader\nminimize dual(cpa)\nfollower\ncap: 0 <= 1"); }),
                       "did you mean 'cap'"));
}

TEST(Language, IsReadInAnyCommonEncoding) {
  const std::string expected = text_of(parse_model("leader\nvar é\n"));
  std::string little;
  std::string big;
  for (const char letter : std::string("leader\r\nvar \xE9")) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& bytes :
       {std::string("\xEF\xBB\xBFleader\rvar\té"), std::string("leader\r\nvar \xE9"), "\xFF\xFE" + little,
        little, "\xFE\xFF" + big}) {
    EXPECT_EQ(text_of(parse_model(bytes)), expected);
  }
}

}  // namespace
}  // namespace biperp::testing
