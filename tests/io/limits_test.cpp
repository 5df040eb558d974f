// Input at and past the stated limits, and text pasted from a paper.
#include <zlib.h>

#include "io/files/files.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

std::string repeated(const std::string& part, int times) {
  std::string text;
  for (int k = 0; k < times; ++k) text += part;
  return text;
}

std::string complaint(const std::string& name, const std::string& text) {
  return error_of([&] { read_model(scratch_file(name, text)); });
}

TEST(Limits, HoldForTheLanguage) {
  const auto objective = [](const std::string& text) {
    return complaint("m.bip", "leader\nfollower\nvar x\nminimize " + text);
  };
  EXPECT_EQ(objective(repeated("(", 200) + "x^2" + repeated(")", 200)), "no error");
  EXPECT_TRUE(contains(objective(repeated("(", 201) + "x" + repeated(")", 201)), "more than 200 deep"));
  EXPECT_EQ(objective("x" + repeated("^1", 200)), "no error");
  EXPECT_TRUE(contains(objective("x" + repeated("^1", 201)), "powers nest more than 200 deep"));
  EXPECT_TRUE(contains(objective(repeated("(", 100'000) + "x"), "m.bip:4:210: brackets nest"));
  EXPECT_EQ(objective("x" + repeated(" * 1", 199)), "no error");
  EXPECT_TRUE(contains(objective("x" + repeated(" * 1", 200)), "more than 200 factors"));
  const std::string sum = "(x" + repeated(" + x", 4000) + ")";
  EXPECT_TRUE(contains(objective(sum + "^2"), "ten million products"));
  EXPECT_TRUE(contains(objective(sum + " * " + sum), "ten million products"));
}

TEST(Limits, AShortFileCannotAskForAVastModel) {
  EXPECT_TRUE(contains(complaint("m.json", R"({"M": {"rows": [9999999], "columns": [0], "values": [1]}})"),
                       "a whole number from 0 to 100057"));
  EXPECT_TRUE(contains(complaint("m.json", R"({"c": )" + repeated("[", 100'000)), "nest more than 20"));
  EXPECT_TRUE(contains(complaint("m.dat", "[2000000000, 1, 1] [1]"), "should have 2000000000 entries"));
  const std::filesystem::path vast = scratch_file("vast.bip", "");
  std::filesystem::resize_file(vast, io::kLargestFile + 1);
  EXPECT_TRUE(contains(error_of([&] { read_model(vast); }), "more than the limit of 1024 MB"));
}

TEST(Limits, CountAGzippedFilesRealSize) {
  constexpr std::size_t kSize = 3 << 20;
  const std::filesystem::path file = scratch_file("m.gz");
  gzFile stream = gzopen(file.c_str(), "wb");
  gzputs(stream, std::string(kSize, ' ').c_str());
  gzclose(stream);
  EXPECT_EQ(io::read_file(file, kSize).size(), kSize);
  EXPECT_TRUE(contains(error_of([&] { io::read_file(file, 2 << 20); }), "more than the limit of 2 MB"));
}

TEST(Numbers, OutOfRangeAreRefusedWithTheirPlace) {
  for (const std::string number : {"1e999", "1e-999", "NaN"}) {
    EXPECT_TRUE(contains(complaint("m.json", "{\"c\":\n[" + number + "]}"), "m.json:2:"));
    EXPECT_TRUE(contains(complaint("m.bip", "leader\nvar x <= " + number), "m.bip:2:"));
    EXPECT_TRUE(contains(complaint("m.dat", "[1,0,0]\n[" + number + "]"), "m.dat:2:"));
  }
}

TEST(Pasting, FromAPaperGivesTheSameModel) {
  EXPECT_EQ(text_of(parse_model(
                "LEADER\nVAR x ∈ [−1, ∞]\nvar y ⩾ 0\nvar e\nMAXIMISE 2⋅x − 1e−2\np: 0 ≤ y ⊥ x − y ≥ 0")),
            text_of(parse_model(
                "leader\nvar x >= -1\nvar y >= 0\nvar e\nmaximize 2 x - 0.01\np: y complements x - y")));
  EXPECT_EQ(text_of(read_model(scratch_file("m.json", R"({"c": [−1e−2], "x_names": ["a\" −1"]})"))),
            text_of(parse_model("leader\nvar \"a\"\" −1\"\nminimize -0.01 \"a\"\" −1\"\nfollower")));
}

}  // namespace
}  // namespace biperp::testing
