#include "solve/checkpoint/codec.hpp"

#include <numeric>
#include <utility>

#include "solve/checkpoint/format1.hpp"
#include "solve/checkpoint/serializer.hpp"

namespace biperp::storage {
namespace {

struct BatchMessage {
  search::NodeBatch batch;
  std::string open_nodes;
};

/// The two parts of a checkpoint before its open nodes.
template <typename Contents>
struct CheckpointHead {
  Contents checkpoint;
  std::vector<std::uint64_t> open_node_sizes;
};

/// Users keep these in pickles and checkpoints. A name, once here, keeps its meaning, and so does an
/// enumerator's number.
struct NamedFields {
  static constexpr int kFormat = 2;
  static constexpr bool kByName = true;

  static auto fields(Affine& it) {
    return std::tuple(field("terms", it.terms), field("constant", it.constant));
  }
  static auto fields(Column& it) {
    return std::tuple(field("name", it.name), field("level", it.level), field("lower", it.lower),
                      field("upper", it.upper), field("step", it.step), field("dual_of", it.dual_of));
  }
  static auto fields(Row& it) {
    return std::tuple(field("name", it.name), field("level", it.level), field("terms", it.terms),
                      field("lower", it.lower), field("upper", it.upper), field("products", it.products));
  }
  static auto fields(Pair& it) {
    return std::tuple(field("name", it.name), field("level", it.level), field("column", it.column),
                      field("function", it.function), field("least_added", it.least_added),
                      field("most_added", it.most_added));
  }
  static auto fields(Product& it) {
    return std::tuple(field("first", it.first), field("second", it.second), field("value", it.value));
  }
  static auto fields(Objective& it) {
    return std::tuple(field("maximize", it.maximize), field("linear", it.linear),
                      field("products", it.products));
  }
  static auto fields(Program& it) {
    return std::tuple(field("columns", it.columns), field("rows", it.rows), field("pairs", it.pairs),
                      field("objectives", it.objectives), field("product_columns", it.product_columns));
  }
  static auto fields(ProductColumn& it) {
    return std::tuple(field("column", it.column), field("first", it.first), field("second", it.second),
                      field("needs_floor", it.needs_floor), field("needs_ceiling", it.needs_ceiling));
  }

  static auto fields(Part& it) {
    return std::tuple(field("columns", it.columns), field("rows", it.rows), field("pairs", it.pairs));
  }
  static auto fields(lcp::MatrixClass& it) {
    return std::tuple(field("kind", it.kind), field("invariant_rows", it.invariant_rows),
                      field("needs_row_scaling", it.needs_row_scaling));
  }
  static auto fields(KktPairs& it) {
    return std::tuple(field("stationarity", it.stationarity), field("constraints", it.constraints));
  }
  static auto fields(FollowerBlock& it) {
    return std::tuple(field("part", it.part), field("matrix", it.matrix), field("kkt", it.kkt));
  }

  static const char* name_of(const presolve::Substitution& /*it*/) { return "substitution"; }
  static const char* name_of(const presolve::ColumnMerge& /*it*/) { return "column_merge"; }
  static const char* name_of(const presolve::TariffProjection& /*it*/) { return "tariff_projection"; }
  static auto fields(presolve::Substitution& it) {
    return std::tuple(field("columns", it.columns), field("definitions", it.definitions));
  }
  static auto fields(presolve::ColumnMerge& it) {
    return std::tuple(field("kept", it.kept), field("gone", it.gone), field("factor", it.factor),
                      field("kept_bounds", it.kept_bounds), field("gone_bounds", it.gone_bounds));
  }
  static auto fields(presolve::TariffProjection& it) {
    return std::tuple(field("column", it.column), field("rate", it.rate), field("pair", it.pair),
                      field("bounds", it.bounds));
  }
  static auto fields(presolve::Postsolve& it) {
    return std::tuple(field("steps", it.steps), field("origins", it.origins), field("places", it.places));
  }

  static auto fields(search::QuadraticRow::Squares& it) {
    return std::tuple(field("column", it.column), field("factors", it.factors));
  }
  static auto fields(search::QuadraticRow::Bilinear& it) {
    return std::tuple(field("column", it.column), field("first", it.first), field("second", it.second));
  }
  static auto fields(search::QuadraticRow& it) {
    return std::tuple(field("variable", it.variable), field("squares", it.squares),
                      field("products", it.products));
  }
  static auto fields(TransformedProblem& it) {
    return std::tuple(field("program", it.program), field("blocks", it.blocks), field("ranges", it.ranges),
                      field("weights", it.weights), field("quadratic_row", it.quadratic_row),
                      field("column_units", it.column_units), field("objective_unit", it.objective_unit),
                      field("postsolve", it.postsolve));
  }
  static auto fields(SearchInput& it) {
    return std::tuple(field("transformed", it.transformed), field("without", it.techniques));
  }

  static auto fields(search::Point& it) {
    return std::tuple(field("kind", it.kind), field("base", it.base), field("direction", it.direction));
  }
  static auto fields(search::ObjectiveTolerance& it) {
    return std::tuple(field("gap", it.gap), field("offset", it.offset), field("one", it.one),
                      field("resolution", it.resolution));
  }
  static auto fields(search::Incumbent& it) {
    return std::tuple(field("objective_tolerance", it.objective_tolerance), field("best", it.best),
                      field("value", it.value), field("found_by", it.found_by), field("limit", it.limit),
                      field("limit_point", it.limit_point), field("witness", it.witness),
                      field("ceiling", it.ceiling), field("step", it.step));
  }
  /// The open nodes are stored beside it.
  static auto fields(search::NodeBatch& it) {
    return std::tuple(field("incumbent", it.incumbent), field("forms", it.forms),
                      field("closed_bound", it.closed_bound), field("unsure_bound", it.unsure_bound),
                      field("nodes", it.nodes));
  }

  static auto fields(SearchSnapshot& it) {
    return std::tuple(field("name", it.name), field("input", it.input), field("batch", it.batch));
  }
  static auto fields(Checkpoint& it) {
    return std::tuple(field("without", it.techniques), field("searches", it.searches));
  }
  template <typename Contents>
  static auto fields(CheckpointHead<Contents>& it) {
    return std::tuple(field("checkpoint", it.checkpoint), field("open_node_sizes", it.open_node_sizes));
  }
  static auto fields(WorkerSetup& it) {
    return std::tuple(field("input", it.input), field("engine", it.engine));
  }
  static auto fields(BatchMessage& it) {
    return std::tuple(field("batch", it.batch), field("open_nodes", it.open_nodes));
  }
};

using NamedSerializer = Serializer<NamedFields>;

}  // namespace

std::string encode_model(const Model& model) { return NamedSerializer::to_bytes("model", model.program()); }

Model decode_model(std::string_view bytes) {
  if (is_format1_model(bytes)) return decode_format1_model(bytes);
  return Model(NamedSerializer::from_bytes<Program>("model", bytes));
}

std::string encode(const WorkerSetup& setup) { return NamedSerializer::to_bytes("setup", setup); }
WorkerSetup decode_setup(std::string_view bytes) {
  return NamedSerializer::from_bytes<WorkerSetup>("setup", bytes);
}

std::string encode(const search::NodeBatch& batch) {
  return NamedSerializer::to_bytes("batch", BatchMessage{batch, batch.open.bytes});
}

search::NodeBatch decode_batch(std::string_view bytes) {
  auto message = NamedSerializer::from_bytes<BatchMessage>("batch", bytes);
  message.batch.open.bytes = std::move(message.open_nodes);
  return std::move(message.batch);
}

std::string encode(const Checkpoint& checkpoint) {
  CheckpointHead<Checkpoint&> head{const_cast<Checkpoint&>(checkpoint), {}};
  for (const SearchSnapshot& search : checkpoint.searches) {
    head.open_node_sizes.push_back(search.batch.open.bytes.size());
  }
  return NamedSerializer::to_bytes("checkpoint", head);
}

Checkpoint decode_checkpoint(std::string_view bytes, std::string open_nodes) {
  auto [checkpoint, sizes] = NamedSerializer::from_bytes<CheckpointHead<Checkpoint>>("checkpoint", bytes);
  if (sizes.size() != checkpoint.searches.size() ||
      std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0}) != open_nodes.size()) {
    throw Error("this checkpoint is damaged: its open nodes do not match its searches");
  }
  // From the back, so that the first search's nodes need no copy.
  for (int index = count(sizes) - 1; index > 0; --index) {
    checkpoint.searches[index].batch.open.bytes = open_nodes.substr(open_nodes.size() - sizes[index]);
    open_nodes.resize(open_nodes.size() - sizes[index]);
  }
  if (!sizes.empty()) checkpoint.searches[0].batch.open.bytes = std::move(open_nodes);
  return std::move(checkpoint);
}

}  // namespace biperp::storage
