// Uses each name of the first release's C++ interface, and builds its structs by position, as a user may
// have.
#include <biperp/biperp.hpp>
#include <iostream>

namespace {

using namespace biperp;

Model prices() {
  Model model;
  const Variable offer = model.add_integer(Level::leader, "offer", 0, 3);
  const Variable cheap = model.add_variable(Level::follower, "cheap", 0);
  const Variable dear = model.add_variable(Level::follower, "dear", 0);
  Expression cost = 4 * cheap;
  cost += 10 * dear;
  cost /= 2;
  model.minimize(Level::follower, cost);
  model.add_row(Level::follower, Constraint{-kInfinity, cheap - offer, 0});
  model.add_row(Level::follower, cheap + dear == 2.5, "demand");
  model.maximize(Level::leader, model.dual("demand") + offer);
  return model;
}

}  // namespace

int main(int /*count*/, char** words) {
  const std::filesystem::path folder = words[1];
  const std::vector<std::string> notes = write_model(prices(), folder / "prices.bip");
  const Model model = read_model(folder / "prices.bip", {});
  const std::atomic<bool> interrupt = false;
  int variables = 0;
  const Options options{
      60,
      kInfinity,
      1e-6,
      1,
      LpEngine::tableau,
      {"presolve", "monotone-cut"},
      folder / "prices.search",
      {},
      {},
      &interrupt,
      [&variables](const Description& description) { variables = description.levels[1].variables; },
      [](const Progress& /*progress*/) {},
      [](const std::string& /*warning*/) {}};
  const Result result = solve(model, options);
  const Result copy{result.status, result.objective, result.bound, result.values, result.level_objectives,
                    result.limit,  result.seconds,   result.nodes, result.message};
  write_result(model, copy, folder / "prices.json");
  const CheckResult verdict = check(model, read_point(model, folder / "prices.json"), {});
  write_reformulation(model, folder / "prices.lp", ReformulationOptions{1e-4, false});
  const Variable offer = model.find("offer").value_or(Variable());
  std::cout << to_string(copy.status) << " " << copy.objective.value_or(0) << " " << model.name(offer) << "="
            << copy.value(offer) << " " << variables << " " << verdict.accepted << is_definite(copy.status)
            << notes.empty() << (to_json(model, copy) == to_json(model, result))
            << (model.level(model.variables()[offer.index()]) == Level::leader) << " "
            << describe(model).routes.size() << "\n";
  try {
    parse_model("leader\nminimize x", "text");
  } catch (const Error& error) {
    std::cout << "refused\n";
  }
}
