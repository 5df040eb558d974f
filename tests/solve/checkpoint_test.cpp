// The formats of checkpoints: what they hold, and how they take fields that they do not know.
#include "solve/checkpoint/checkpoint.hpp"

#include <nlohmann/json.hpp>

#include "app/api/checkpoint_manager.hpp"
#include "io/files/files.hpp"
#include "solve/checkpoint/fingerprint.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

Model stored_model(const std::string& name) { return read_model(TESTS_FOLDER "/stored/1_" + name + ".bip"); }

storage::Checkpoint stored_checkpoint(const std::string& name) {
  return storage::parse_checkpoint(io::read_file(TESTS_FOLDER "/stored/1_" + name + ".checkpoint"),
                                   stored_model(name), {});
}

TEST(Format1, IsCompletedToWhatANewSearchWouldStore) {
  for (const char* name : {"lp_follower", "presolved", "integer_follower"}) {
    SCOPED_TRACE(name);
    const storage::Checkpoint checkpoint = stored_checkpoint(name);
    ASSERT_EQ(count(checkpoint.searches), 1);
    EXPECT_FALSE(checkpoint.searches[0].batch.open.bytes.empty());
    const TransformedProblem& stored = checkpoint.searches[0].input.transformed;
    const TransformedProblem fresh = transform(reformulate(stored_model(name).program(), {}), {});
    EXPECT_EQ(stored.blocks.size(), fresh.blocks.size());
    EXPECT_EQ(stored.postsolve.places, fresh.postsolve.places);
    ASSERT_EQ(stored.weights.size(), fresh.weights.size());
    for (int pair = 0; pair < count(fresh.weights); ++pair) {
      EXPECT_EQ(stored.weights[pair] / stored.weights[0], fresh.weights[pair] / fresh.weights[0]);
    }
  }
}

TEST(Format1, StartsAfreshWhereItsReleaseLostACost) {
  Options options;
  options.resume = scratch_file("search", io::read_file(TESTS_FOLDER "/stored/1_lost_cost.search"));
  std::string warnings;
  options.on_warning = [&warnings](const std::string& warning) { warnings += warning; };
  const Result result = solve(read_model(TESTS_FOLDER "/regressions/cost_far_below_another.bip"), options);
  EXPECT_TRUE(agrees(result, {Status::optimal, -1000}));
  EXPECT_TRUE(contains(warnings, "starts afresh"));
}

TEST(Checkpoint, OfEitherFormatIsNotOfAModelWithFurtherProductsInARow) {
  const Model model = stored_model("lp_follower");
  for (const std::string format : {"1", "2"}) {
    const std::string bytes = io::read_file(TESTS_FOLDER "/stored/" + format + "_lp_follower.checkpoint");
    Program program = model.program();
    const auto refusal = [&] {
      return error_of([&] { storage::parse_checkpoint(bytes, Model(program), {}); });
    };
    EXPECT_EQ(refusal(), "no error");
    program.rows[0].products.push_back({0, 0, 1});
    EXPECT_TRUE(contains(refusal(), "of another model"));
  }
}

TEST(Checkpoint, KeepsOnlyTheLastSearchOfAName) {
  const Model model = stored_model("clauses");
  Options options;
  options.checkpoint = scratch_file("search");
  const SolveContext context;
  SolveSettings settings;
  CheckpointManager manager(model, options, context, settings);
  SearchSnapshot snapshot = stored_checkpoint("clauses").searches[0];
  for (const int nodes : {1, 2}) {
    snapshot.batch.nodes = nodes;
    settings.hooks.keep([&snapshot] { return snapshot; }, true);
  }
  const storage::Checkpoint kept = storage::parse_checkpoint(io::read_file(options.checkpoint), model, {});
  ASSERT_EQ(count(kept.searches), 1);
  EXPECT_EQ(kept.searches[0].batch.nodes, 2);
}

TEST(Format2, HoldsSeveralSearchesWithAllTheirNodes) {
  storage::Checkpoint written = stored_checkpoint("presolved");
  written.techniques = Techniques().without(Technique::cut_pool);
  for (const char* name : {"lp_follower", "clauses"}) {
    written.searches.push_back(stored_checkpoint(name).searches[0]);
    written.searches.back().name = name;
  }
  const Model model = stored_model("presolved");
  storage::write_checkpoint(scratch_file("search"), storage::fingerprint_of(model.program()), written);
  const storage::Checkpoint read =
      storage::parse_checkpoint(io::read_file(scratch_file("search")), model, {});
  EXPECT_EQ(read.techniques.off, written.techniques.off);
  EXPECT_EQ(storage::encode(read), storage::encode(written));
  ASSERT_EQ(count(read.searches), 3);
  for (int index = 0; index < 3; ++index) {
    EXPECT_EQ(read.searches[index].batch.open.bytes, written.searches[index].batch.open.bytes);
  }
}

TEST(Format2, GivesAMissingFieldItsDefaultAndRefusesAnUnknownOne) {
  const storage::Checkpoint checkpoint = stored_checkpoint("presolved");
  const auto changed = [&checkpoint](const char* path, const nlohmann::json& value) {
    const nlohmann::json step{{"op", value.is_null() ? "remove" : "add"}, {"path", path}, {"value", value}};
    std::string bytes;
    nlohmann::json::to_msgpack(
        nlohmann::json::from_msgpack(storage::encode(checkpoint)).patch(nlohmann::json::array({step})),
        bytes);
    return storage::decode_checkpoint(bytes, checkpoint.searches[0].batch.open.bytes);
  };
  EXPECT_GT(checkpoint.searches[0].batch.nodes, 0);
  EXPECT_EQ(changed("/2/checkpoint/searches/0/batch/nodes", nullptr).searches[0].batch.nodes, 0);
  const auto refusal = [&](const char* path) { return error_of([&] { changed(path, "later"); }); };
  EXPECT_TRUE(contains(refusal("/2/checkpoint/searches/0/batch/colour"), "the field 'colour'"));
  EXPECT_TRUE(contains(refusal("/2/checkpoint/without/0"), "the technique 'later'"));
  EXPECT_TRUE(contains(refusal("/2/checkpoint/searches/0/input/transformed/postsolve/steps/0/0"),
                       "the step 'later'"));
}

TEST(Format2, ResumesWithoutPresolve) {
  const Model model = stored_model("presolved");
  Options options;
  options.resume = scratch_file("search");
  options.stats = true;
  storage::write_checkpoint(options.resume, storage::fingerprint_of(model.program()),
                            stored_checkpoint("presolved"));
  const Result result = solve(model, options);
  EXPECT_TRUE(agrees(result, {Status::optimal, 15.3296715}));
  EXPECT_EQ(std::ranges::count(result.statistics, "presolve", &Statistic::name), 0);
}

TEST(Format2, KeepsASecondSearchBesideTheFirst) {
  // The shares add up to 1 only within the tolerance.
  const Model model =
      parse_model("leader\nvar a, b, c = 0.3333333333\nvar n integer <= 2.5\na + b + c = 1\nmaximize n");
  Options options;
  options.checkpoint = scratch_file("search");
  const Result first = solve(model, options);
  EXPECT_TRUE(agrees(first, {Status::optimal, 2}));
  std::vector<std::string> names;
  for (const SearchSnapshot& search :
       storage::parse_checkpoint(io::read_file(options.checkpoint), model, {}).searches) {
    names.push_back(search.name);
  }
  EXPECT_EQ(names, (std::vector<std::string>{"model", "model with tolerances"}));
  options.resume = options.checkpoint;
  options.stats = true;
  const Result resumed = solve(model, options);
  EXPECT_EQ(resumed.values, first.values);
  EXPECT_EQ(std::ranges::count(resumed.statistics, "processing", &Statistic::name), 0);
}

}  // namespace
}  // namespace biperp::testing
