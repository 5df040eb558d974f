// Each file in regressions/ was once answered wrongly or with doubt. Its answer is the exact solver's, or
// plain from the model.
#include <sstream>

#include "app/api/solve_with.hpp"
#include "io/files/files.hpp"
#include "math/util/work.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

Truth stated_answer(const std::string& text) {
  std::istringstream line(text.substr(text.find("Answer:")));
  std::string word;
  Truth truth;
  line >> word >> word >> truth.value;
  for (const Status status : {Status::optimal, Status::not_attained, Status::unbounded}) {
    if (word == to_string(status)) truth.status = status;
  }
  return truth;
}

TEST(Regressions, AreAnsweredRightlyWithAnyTechniques) {
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(TESTS_FOLDER "/regressions")) {
    ++files;
    const std::string text = io::read_file(file);
    for (const auto& choice : choices_of_techniques()) {
      const auto adjust = [&choice](SolveSettings& settings) {
        settings.patience = choice.first == "all" ? settings.patience : 0;
        settings.techniques = choice.second;
      };
      const Result result = solve_with(adjust, parse_model(text), {});
      const bool is_excused = lacks_a_range(result) && choice.first != "all";
      EXPECT_TRUE(is_excused ? is_consistent(result, stated_answer(text))
                             : agrees(result, stated_answer(text)))
          << file << " " << choice.first;
    }
  }
  EXPECT_GT(files, 0);
}

// The monotone cut's LPs are too ill-conditioned for the fast engine here, and a plain search is short.
TEST(Regressions, NoTechniqueStallsAnEasyModel) {
  const Model model = read_model(TESTS_FOLDER "/regressions/monotone_cut_with_hard_lps.bip");
  const auto work_without = [&model](std::vector<std::string> techniques) {
    Options options;
    options.threads = 1;
    options.without = std::move(techniques);
    const WorkMeter meter;
    EXPECT_EQ(solve(model, options).status, Status::optimal);
    return meter.total();
  };
  EXPECT_LE(work_without({}), 10 * work_without({"monotone-cut"}));
}

}  // namespace
}  // namespace biperp::testing
