// campaign MODELS [FIRST_SEED [FOLDER [TWIST]]]: random programs against the exact solver. Exits with 1 if
// any answer is wrong. With a folder, each wrong or doubted case is shrunk and written there, in the form of
// tests/regressions.
// TWIST keeps to the rows of the table that start with it.
//
// campaign products MODELS [FIRST_SEED [FOLDER [FAMILY]]] does the same for programs with products, with a
// row for each family.
#include <array>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "campaign/trial.hpp"

namespace biperp::testing {
namespace {

constexpr std::array kAnswers{Status::optimal, Status::not_attained, Status::infeasible, Status::unbounded};

struct Tally {
  int models = 0;
  std::map<Status, int> answers;
  int solves = 0;
  int rangeless = 0;
  int time_outs = 0;
  int troubles = 0;
  int wrong = 0;

  void add(const Trial& trial) {
    ++models;
    ++answers[trial.truth.status];
    solves += trial.solves;
    rangeless += trial.rangeless;
    time_outs += trial.time_outs;
    troubles += trial.troubles;
    wrong += trial.fault.empty() ? 0 : 1;
  }

  static void print_heading(bool has_products) {
    if (has_products) {
      std::cout
          << "| | models | optimal | not_attained | infeasible | unbounded | solves | no range | out of time "
             "| numerical_trouble | wrong |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n";
    } else {
      std::cout << "| | models | solves | numerical_trouble | wrong |\n|---|--:|--:|--:|--:|\n";
    }
  }

  void print(const std::string& name, bool has_products) {
    std::cout << "| " << name << " | " << models << " | ";
    if (has_products) {
      for (const Status status : kAnswers) std::cout << answers[status] << " | ";
    }
    std::cout << solves << " | ";
    if (has_products) std::cout << rangeless << " | " << time_outs << " | ";
    std::cout << troubles << " | " << wrong << " |\n";
  }
};

void write_shrunk(const Case& given, const Trial& first, const std::filesystem::path& folder, int seed) {
  const bool is_wrong = !first.fault.empty();
  // A case that only ran out of time is left as it is, since each step would take that long.
  const Case small = !is_wrong && first.troubles == 0 ? given : shrunk(given, [is_wrong](const Trial& trial) {
    return is_wrong ? !trial.fault.empty() && !trial.fault.starts_with("exception: not solved")
                    : trial.troubles > 0;
  });
  // With two threads, a failure may not come again.
  Trial trial = try_case(small);
  if (trial.fault.empty()) trial.fault = "before shrinking, " + first.fault;
  if (trial.doubt.empty()) trial.doubt = "before shrinking, " + first.doubt;
  std::filesystem::create_directories(folder);
  std::ofstream(folder / ((is_wrong ? "wrong_" : "doubted_") + std::to_string(seed) + ".bip"))
      << "# " << small.family << ", " << small.twist << "; " << (is_wrong ? trial.fault : trial.doubt)
      << "\n# Answer: " << to_string(trial.truth.status) << " " << std::setprecision(12)
      << (small.disguise.maximizes ? -1 : 1) * trial.truth.value + 0.0
      << text_of(build(small.spec, small.disguise));
}

int run(bool has_products, int models, int first_seed, const std::filesystem::path& folder,
        const std::string& prefix) {
  std::map<std::string, Tally> table;
  Tally all;
  int skipped = 0;
  for (int seed = first_seed; all.models < models; ++seed) {
    const Case given = has_products ? make_product_case(seed) : make_case(seed);
    const std::string& row = has_products ? given.family : given.twist;
    if (!row.starts_with(prefix)) continue;
    try {
      const Trial trial = try_case(given);
      table[row].add(trial);
      all.add(trial);
      const bool is_wrong = !trial.fault.empty();
      if (is_wrong || (has_products && !trial.doubt.empty())) {
        std::cerr << (is_wrong ? "seed " : "doubt at seed ") << seed << ", " << given.family << ", "
                  << given.twist << "; " << (is_wrong ? trial.fault : trial.doubt) << "\n";
      }
      if (!folder.empty() && (is_wrong || !trial.doubt.empty())) write_shrunk(given, trial, folder, seed);
    } catch (const std::overflow_error&) {
      ++skipped;
    }
  }
  Tally::print_heading(has_products);
  for (auto& [name, tally] : table) tally.print(name, has_products);
  all.print("all", has_products);
  std::cout << skipped << " more models were beyond the exact solver.\n";
  return all.wrong == 0 ? 0 : 1;
}

}  // namespace
}  // namespace biperp::testing

int main(int count, char** words) {
  try {
    std::vector<std::string> arguments(words + 1, words + count);
    const bool has_products = !arguments.empty() && arguments.front() == "products";
    if (has_products) arguments.erase(arguments.begin());
    arguments.resize(4);
    return biperp::testing::run(has_products, std::stoi(arguments[0]),
                                arguments[1].empty() ? 0 : std::stoi(arguments[1]), arguments[2],
                                arguments[3]);
  } catch (const std::exception& error) {
    std::cerr << "campaign [products] MODELS [FIRST_SEED [FOLDER [TWIST or FAMILY]]]: " << error.what()
              << "\n";
    return 2;
  }
}
