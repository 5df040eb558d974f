// studies MODELS [FIRST_SEED [FOLDER [FAMILY]]]: mid-sized models with money-sized data, against their exact
// answers. Exits with 1 if any answer is wrong, or if more than one solve in a thousand, and more than one in
// all, ends in doubt. With a folder, each model that is not solved rightly is written there, in the form of
// tests/regressions.
#include <array>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>

#include "io/formats.hpp"
#include "studies/trial.hpp"

namespace biperp::studies {
namespace {

/// By Attempt::Verdict.
constexpr std::array kVerdictNames{"right", "unfinished", "doubted", "wrong"};

struct Tally {
  int models = 0;
  std::array<int, kVerdictNames.size()> solves{};

  int of(Attempt::Verdict verdict) const { return solves[static_cast<int>(verdict)]; }

  void add(const std::vector<Attempt>& attempts) {
    ++models;
    for (const Attempt& attempt : attempts) ++solves[static_cast<int>(attempt.verdict)];
  }

  void print(const std::string& name) const {
    std::cout << "| " << name << " | " << models;
    for (const int number : solves) std::cout << " | " << number;
    std::cout << " |\n";
  }
};

void report(const Study& study, const Attempt& attempt, int seed, const std::filesystem::path& folder) {
  const std::string verdict = kVerdictNames[static_cast<int>(attempt.verdict)];
  const std::string account = study.family + ", " + attempt.setting + ": " + attempt.remark;
  std::cerr << verdict << ": seed " << seed << ", " << account << "\n";
  if (folder.empty()) return;
  std::filesystem::create_directories(folder);
  const std::string kind = attempt.setting == "by default" ? "" : "_varied";
  std::ofstream(folder / (verdict + "_" + std::to_string(seed) + kind + ".bip"))
      << "# " << account << "\n# Answer: " << to_string(study.truth.status) << " " << std::setprecision(15)
      << study.truth.value << "\n"
      << io::write_bip(attempt.program);
}

int run(int models, int first_seed, const std::filesystem::path& folder, const std::string& family) {
  std::map<std::string, Tally> by_family;
  Tally all;
  for (int seed = first_seed; all.models < models; ++seed) {
    if (!family_of(seed).starts_with(family)) {
      if (all.models == 0 && seed > first_seed + 100) throw std::invalid_argument("there is no such family");
      continue;
    }
    const Study study = make_study(seed);
    const std::vector<Attempt> attempts = try_study(study, seed);
    by_family[study.family].add(attempts);
    all.add(attempts);
    for (const Attempt& attempt : attempts) {
      if (attempt.verdict != Attempt::Verdict::right) report(study, attempt, seed, folder);
    }
  }
  std::cout << "| | models | right | time_limit | numerical_trouble | wrong |\n|---|--:|--:|--:|--:|--:|\n";
  for (const auto& [name, tally] : by_family) tally.print(name);
  all.print("all");
  const int allowed_doubts = std::max(1, 2 * all.models / 1000);
  return all.of(Attempt::Verdict::wrong) == 0 && all.of(Attempt::Verdict::doubted) <= allowed_doubts ? 0 : 1;
}

}  // namespace
}  // namespace biperp::studies

int main(int count, char** words) {
  try {
    return biperp::studies::run(std::stoi(count > 1 ? words[1] : ""), count > 2 ? std::stoi(words[2]) : 0,
                                count > 3 ? words[3] : "", count > 4 ? words[4] : "");
  } catch (const std::exception& error) {
    std::cerr << "studies MODELS [FIRST_SEED [FOLDER [FAMILY]]]: " << error.what() << "\n";
    return 2;
  }
}
