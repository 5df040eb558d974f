// regulator.bip, through the C++ interface.
#include <biperp/biperp.hpp>
#include <iostream>

int main() {
  using biperp::Level;
  biperp::Model model;
  const auto tax = model.add_variable(Level::leader, "tax", 0, 10);
  const auto coal = model.add_variable(Level::follower, "coal", 0);
  const auto gas = model.add_variable(Level::follower, "gas", 0);
  const auto price = 20 - coal - gas;

  model.maximize(Level::leader, coal + 2 * gas);
  model.minimize(Level::follower, 3 * coal + gas);
  model.add_pair(Level::follower, coal, 4 + tax - price);
  model.add_pair(Level::follower, gas, 8 - price);

  const biperp::Result result = biperp::solve(model);
  std::cout << to_string(result.status) << ": gas = " << result.value(gas) << "\n";
}
