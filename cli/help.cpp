#include "help.hpp"

#include <map>

namespace biperp::cli {
namespace {

constexpr const char* kSolve = R"(A .bip model looks like this:

leader
var tax in [0, 10]
maximize coal + 2 gas
enough: coal + gas >= 10
follower
var coal in [0, 20]
var gas >= 0
minimize 3 coal + gas
coal complements tax + coal + gas - 16
gas complements coal + gas - 12

'y complements F' means F >= 0 at y's lower bound, F <= 0 at its upper, and
F = 0 between. So write a plant's capacity as its bound, not as a row. A
variable may be 'integer' or 'binary'.

The definite answers are optimal, infeasible, unbounded, and not_attained: the
best value can be approached but not reached.

Example: biperp solve examples/regulator.bip --output result.json)";

constexpr const char* kSpatial =
    R"(supply.csv has node, intercept, slope: price = intercept + slope * shipped.
demand.csv has node, intercept, slope: price = intercept - slope * received.
routes.csv has from, to; per unit of flow cost, emissions, revenue and
maintenance; and optionally capacity.

Goods flow until supply price + cost + tariff = demand price. Among such flows
the operator takes the least maintenance. The answer's notes name any column or
row that is not used. By --objective, the regulator maximizes

paper:   the sum of (the column revenue - K * emissions) * flow
revenue: the sum of tariff * flow
welfare: consumers' and producers' surplus + tariffs paid - K * emissions

Example: biperp spatial examples/transport --policy uniform --report page.html)";

constexpr const char* kCournot =
    R"(FIRMS has firm, renewable (yes or no); per unit of output cost, value, emissions
and network_cost; and optionally capacity.

Each firm maximizes its profit, given the others' output. The answer's notes
name any column or row that is not used. By --objective, the regulator maximizes

paper:   the sum of (value - K * emissions) * output
revenue: the sum of charge * output
welfare: consumers' surplus + profits + charges paid - K * emissions

Example: biperp cournot examples/firms.csv --intercept 140 --slope 0.08
--cleanup-cost 40 --policy uniform)";

constexpr const char* kInfo = R"(M is the matrix of the follower's pairs in its own variables, and N in the
leader's. The theorems are those of Gabriel, Leal and Schmidt (2021).

Example: biperp info examples/regulator.bip)";

constexpr const char* kCheck = R"(Every variable needs a value. This lists what the point breaks, or shows a
better response of the follower. It does not ask if the leader could do better.

Example: biperp check examples/regulator.bip result.json --exact)";

constexpr const char* kConvert =
    R"(An .mps file gets an .aux file beside it. A model that the format cannot hold
is refused.

Example: biperp convert examples/regulator.bip regulator.json)";

constexpr const char* kReformulate =
    R"(Pairs become SOS1 sets, so there is no big-M. A follower with integers, or with
an objective over pairs that are not monotone, is refused.

Example: biperp reformulate examples/regulator.bip regulator.lp)";

}  // namespace

std::string help_on(const std::string& command) {
  const std::map<std::string, std::string> texts{
      {"solve", kSolve}, {"spatial", kSpatial}, {"cournot", kCournot},        {"info", kInfo},
      {"check", kCheck}, {"convert", kConvert}, {"reformulate", kReformulate}};
  return texts.at(command) + "\n\n" + kExitCodes;
}

}  // namespace biperp::cli
