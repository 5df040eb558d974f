// Searches that are stopped, starved of memory, and resumed, against the same search left alone.
#include <cstdlib>
#include <new>
#include <random>

#include "app/api/solve_with.hpp"
#include "io/files/files.hpp"
#include "solve/checkpoint/checkpoint.hpp"
#include "support/dense_models.hpp"
#include "support/models.hpp"

namespace {

/// When it counts down to 0, that one allocation of this thread fails.
thread_local std::int64_t allocations_left = -1;

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size) {
  void* memory = allocations_left-- == 0 ? nullptr : std::malloc(size);
  if (memory == nullptr) throw std::bad_alloc();
  return memory;
}
void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept { return std::malloc(size); }
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace biperp::testing {
namespace {

std::vector<Model> hard_models(int seed) {
  return {monotone_lpcc(seed, 2, false), monotone_lpcc(seed, 4, true), bilevel_qp(seed), inverse_qp(seed),
          tariff_market(seed)};
}

/// Interrupts each run at a later report than the last, and resumes from its checkpoint.
Result solve_in_pieces(const Model& model, Options options, int& pieces) {
  std::atomic<bool> interrupt = false;
  options.interrupt = &interrupt;
  options.checkpoint = scratch_file("search");
  std::filesystem::remove(options.checkpoint);
  for (int wanted = 1;; ++wanted, ++pieces) {
    int reports = 0;
    interrupt = false;
    options.on_progress = [&](const Progress& /*progress*/) { interrupt = ++reports >= wanted; };
    Result result = solve_with([](SolveSettings& settings) { settings.patience = 0; }, model, options);
    if (result.status != Status::interrupted) return result;
    options.resume = options.checkpoint;
  }
}

TEST(Checkpoints, ResumeEachKindOfSearch) {
  int pieces = 0;
  for (int seed = 0; seed < seeds(4); ++seed) {
    for (const Model& model : hard_models(seed)) {
      const Result alone = solve(model);
      Options options;
      options.threads = 1 + seed % 2;
      EXPECT_TRUE(
          agrees(solve_in_pieces(model, options, pieces), {alone.status, alone.objective.value_or(0)}))
          << seed;
    }
  }
  EXPECT_GT(pieces, quota(20));
}

// Each part is a subset sum, which takes more nodes than a component's short search has.
TEST(Checkpoints, ResumeAModelThatFallsIntoComponents) {
  constexpr int kItems = 14;
  std::minstd_rand random(1);
  Model model;
  Expression total;
  double optimum = 0;
  for (const char* part : {"a", "b"}) {
    Expression weight;
    std::vector<double> sums{0};
    for (int item = 0; item < kItems; ++item) {
      const double size = 1000 + static_cast<double>(random() % 100000) / 7;
      weight += size * model.add_integer(Level::leader, part + std::to_string(item), 0, 1);
      for (int k = 0, known = count(sums); k < known; ++k) sums.push_back(sums[k] + size);
    }
    const double capacity = 0.4 * sums.back();
    model.add_row(Level::leader, weight <= capacity);
    total += weight;
    std::erase_if(sums, [capacity](double sum) { return sum > capacity; });
    optimum += std::ranges::max(sums);
  }
  model.maximize(Level::leader, total);
  int pieces = 0;
  Options options;
  options.threads = 1;
  EXPECT_TRUE(agrees(solve_in_pieces(model, options, pieces), {Status::optimal, optimum}));
  EXPECT_GT(pieces, 5);
  const storage::Checkpoint last =
      storage::parse_checkpoint(io::read_file(scratch_file("search")), model, {});
  EXPECT_TRUE(contains(last.searches.at(0).name, "component"));
}

TEST(Checkpoints, KeepClausesLimitsAndRays) {
  int pieces = 0;
  Options options;
  options.without = {"heuristics", "probing"};
  for (const char* name : {"mixed_skew", "indefinite", "integer_follower", "linear"}) {
    for (int seed = 0; seed < seeds(60); ++seed) {
      const Spec spec = generate(family_named(name), seed);
      EXPECT_TRUE(agrees(solve_in_pieces(build(spec), options, pieces), brute_force(spec))) << name << seed;
    }
  }
  EXPECT_GT(pieces, quota(50));
}

TEST(Checkpoints, AnyDamageOrAnotherModelIsRefusedAndTheFileIsLeft) {
  Options options;
  options.checkpoint = scratch_file("whole");
  solve(parse_model("leader\nvar n integer <= 2.5\nmaximize n"), options);
  const std::string whole = io::read_file(options.checkpoint);
  const auto refusal = [](const std::string& bytes, const std::string& bound, double gap = 1e-6) {
    Options resuming;
    resuming.resume = scratch_file("other", bytes);
    resuming.gap = gap;
    std::string error =
        error_of([&] { solve(parse_model("leader\nvar n integer <= " + bound + "\nmaximize n"), resuming); });
    EXPECT_TRUE(error == "no error" || io::read_file(resuming.resume) == bytes);
    return error;
  };
  EXPECT_EQ(refusal(whole, "2.50  # the same"), "no error");
  EXPECT_TRUE(contains(refusal(whole, "2.6"), "other: this checkpoint is of another model"));
  EXPECT_TRUE(contains(refusal(whole, "2.5", 0), "within a gap of 1e-06"));
  EXPECT_TRUE(contains(refusal("biperp checkpoint 3 and more\n", "2.5"), "has the format '3'"));
  for (int place = 0; place < count(whole); ++place) {
    std::string changed = whole;
    changed[place] ^= 1;
    EXPECT_TRUE(contains(refusal(changed, "2.5"), "checkpoint")) << place;
    EXPECT_TRUE(contains(refusal(whole.substr(0, place), "2.5"), "checkpoint")) << place;
  }
}

TEST(Memory, AFailedAllocationAnywhereEndsInAStatusWithATrueBound) {
  int with_point = 0;
  Options options;
  options.threads = 1;
  for (const Model& model : hard_models(1)) {
    allocations_left = -1;
    const Result alone = solve(model, options);
    const std::int64_t total = -allocations_left;
    const double optimum = alone.objective.value_or(0);
    const double sign = model.program().objectives[kLeader].sign();
    // The first few make the clock itself.
    for (std::int64_t failing = 5; failing < total; failing += 1 + total / seeds(60)) {
      allocations_left = failing;
      const Result result = solve(model, options);
      allocations_left = -1;
      if (result.status != Status::memory_limit) {
        ASSERT_TRUE(agrees(result, {alone.status, optimum})) << failing;
      }
      EXPECT_LE(sign * result.bound.value_or(optimum), sign * optimum + 1e-5 * (1 + std::abs(optimum)));
      EXPECT_TRUE(result.values.empty() || check(model, result.values).accepted);
      with_point += result.status == Status::memory_limit && result.objective ? 1 : 0;
    }
  }
  EXPECT_GT(with_point, quota(50));
}

}  // namespace
}  // namespace biperp::testing
