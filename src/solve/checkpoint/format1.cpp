#include "solve/checkpoint/format1.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/validation.hpp"
#include "solve/checkpoint/fingerprint.hpp"
#include "solve/checkpoint/serializer.hpp"
#include "solve/solve_settings.hpp"

namespace biperp::storage {
namespace {

/// The techniques that the format knew have the first eight bits.
constexpr unsigned kLaterTechniques = ~0xFFU;
static_assert(static_cast<int>(Technique::presolve) == 0 && static_cast<int>(Technique::heuristics) == 7);

struct PositionalFields {
  static constexpr int kFormat = 1;
  static constexpr bool kByName = false;

  static auto fields(Affine& it) { return std::tie(it.terms, it.constant); }
  static auto fields(Column& it) {
    return std::tie(it.name, it.level, it.lower, it.upper, it.step, it.dual_of);
  }
  static auto fields(Row& it) { return std::tie(it.name, it.level, it.terms, it.lower, it.upper); }
  static auto fields(Pair& it) {
    return std::tie(it.name, it.level, it.column, it.function, it.least_added, it.most_added);
  }
  static auto fields(Product& it) { return std::tie(it.first, it.second, it.value); }
  static auto fields(Objective& it) { return std::tie(it.maximize, it.linear, it.products); }
  static auto fields(Program& it) { return std::tie(it.columns, it.rows, it.pairs, it.objectives); }
  static auto fields(Part& it) { return std::tie(it.columns, it.rows, it.pairs); }
  static auto fields(FollowerBlock& it) {
    return std::tie(it.part, it.matrix.kind, it.matrix.invariant_rows);
  }
  static auto fields(TransformedProblem& it) {
    return std::tie(it.program, it.blocks, it.ranges, it.column_units, it.objective_unit);
  }
  static auto fields(search::QuadraticRow::Squares& it) { return std::tie(it.column, it.factors); }
  static auto fields(search::QuadraticRow::Bilinear& it) { return std::tie(it.column, it.first, it.second); }
  static auto fields(search::QuadraticRow& it) { return std::tie(it.variable, it.squares, it.products); }
  static auto fields(SearchInput& it) {
    return std::tie(it.transformed, it.transformed.quadratic_row, it.techniques.off);
  }
  static auto fields(search::Point& it) { return std::tie(it.kind, it.base, it.direction); }
  static auto fields(search::ObjectiveTolerance& it) {
    return std::tie(it.gap, it.offset, it.one, it.resolution);
  }
  static auto fields(search::Incumbent& it) {
    return std::tie(it.objective_tolerance, it.best, it.value, it.found_by, it.limit, it.limit_point,
                    it.witness, it.ceiling, it.step);
  }
  static auto fields(search::NodeList& it) { return std::tie(it.bytes); }
  static auto fields(search::NodeBatch& it) {
    return std::tie(it.incumbent, it.open, it.forms, it.closed_bound, it.unsure_bound, it.nodes);
  }
  static auto fields(SearchSnapshot& it) { return std::tie(it.input, it.batch); }
};

using PositionalSerializer = Serializer<PositionalFields>;

/// Whether the stored problem's first columns and its objective mean what the presolved program's do. Its
/// units are its own, so scaling may have changed since.
bool has_same_columns(const TransformedProblem& stored, const Program& presolved) {
  const int columns = count(presolved.columns);
  if (count(stored.column_units) != columns || count(stored.program.columns) < columns) return false;
  const auto is_near = [](double value, double other) {
    return std::abs(value - other) <= tolerance::around(tolerance::kTie, other);
  };
  const Affine& objective = presolved.objectives[kLeader].linear;
  const Affine& stored_objective = stored.program.objectives[kLeader].linear;
  const std::vector<double> costs = to_dense(objective.terms, columns);
  const std::vector<double> stored_costs = to_dense(stored_objective.terms, count(stored.program.columns));
  for (int column = 0; column < columns; ++column) {
    if (stored.program.columns[column].name != presolved.columns[column].name ||
        !is_near(stored_costs[column] * stored.objective_unit / stored.column_units[column], costs[column])) {
      return false;
    }
  }
  return is_near(stored_objective.constant * stored.objective_unit, objective.constant);
}

/// The first release's LPs took a scaled cost below kZero for zero, and it gave no bound where that could
/// matter.
bool has_lost_cost(const SearchSnapshot& search, const Program& presolved) {
  const TransformedProblem& stored = search.input.transformed;
  const search::Incumbent& incumbent = search.batch.incumbent;
  double bound = std::min({search.batch.closed_bound, search.batch.unsure_bound, incumbent.value});
  search.batch.open.for_each([&bound](double open, const std::string&) { bound = std::min(bound, open); });
  const double nearest_to_zero = std::clamp(-incumbent.objective_tolerance.offset, bound, incumbent.value);
  const double negligible =
      tolerance::kZero * stored.objective_unit * incumbent.objective_tolerance.size(nearest_to_zero);

  const SparseVector& costs = presolved.objectives[kLeader].linear.terms;
  const double noise = std::min(tolerance::kCancellation, tolerance::kNoise * largest_magnitude(costs));
  return std::ranges::any_of(costs, [&](const Entry& cost) {
    const double range = presolved.columns[cost.index].upper - presolved.columns[cost.index].lower;
    const double size = std::abs(cost.value);
    const bool is_lost = size * stored.column_units[cost.index] / stored.objective_unit < tolerance::kZero;
    return is_lost && (std::isinf(range) ? size > noise : size * range > negligible);
  });
}

/// The unit of a stored pair's function shows in any of its numbers.
double weight_of(const Pair& stored, const Pair& unscaled, const std::vector<double>& units) {
  double unit = 1;
  if (!stored.function.terms.empty()) {
    const auto [column, value] = stored.function.terms.front();
    unit = unscaled.function.terms.front().value * units[column] / value;
  } else if (stored.function.constant != 0) {
    unit = unscaled.function.constant / stored.function.constant;
  }
  return units[stored.column] * unit;
}

/// Adds what the format leaves out: the postsolve, the weights and the blocks that have KKT pairs.
void complete(TransformedProblem& stored, presolve::PresolvedProgram presolved) {
  stored.postsolve = std::move(presolved.postsolve);
  stored.weights.assign(stored.program.pairs.size(), 1);
  // That release turned some pairs into rows that now stay. The search is right without the blocks.
  const auto is_alike = [](const Pair& first, const Pair& second) {
    return first.column == second.column &&
           std::ranges::equal(first.function.terms, second.function.terms, {}, &Entry::index, &Entry::index);
  };
  if (!std::ranges::equal(stored.program.pairs, presolved.program.pairs, is_alike)) return;
  for (int pair = 0; pair < count(stored.weights); ++pair) {
    stored.weights[pair] =
        weight_of(stored.program.pairs[pair], presolved.program.pairs[pair], stored.column_units);
  }
  for (FollowerBlock& block : presolved.blocks) {
    if (block.kkt) stored.blocks.push_back(std::move(block));
  }
}

}  // namespace

std::string format1_fingerprint_of(const Program& program) {
  if (std::ranges::any_of(program.rows, [](const Row& row) { return !row.products.empty(); })) return "";
  return digest_of({PositionalSerializer::to_bytes("model", program)});
}

// In MessagePack, this opens a list of three items, of which the first two are "model" and 1.
bool is_format1_model(std::string_view bytes) { return bytes.starts_with("\x93\xa5model\x01"); }

Model decode_format1_model(std::string_view bytes) {
  return Model(PositionalSerializer::from_bytes<Program>("model", bytes));
}

std::optional<SearchSnapshot> decode_format1_search(std::string_view bytes, std::string open_nodes,
                                                    const Model& model, const SolveContext& context) {
  auto search = PositionalSerializer::from_bytes<SearchSnapshot>("snapshot", bytes);
  search.name = kMainSearch;
  search.batch.open.bytes = std::move(open_nodes);
  validate(model.program());
  presolve::PresolvedProgram presolved = presolve::reduce(reformulate(model.program(), context),
                                                          {search.input.techniques.off | kLaterTechniques});
  if (!has_same_columns(search.input.transformed, presolved.program)) {
    throw Error("the checkpoint's search is of this model, but of another reformulation of it");
  }
  if (has_lost_cost(search, presolved.program)) return std::nullopt;
  complete(search.input.transformed, std::move(presolved));
  return search;
}

}  // namespace biperp::storage
