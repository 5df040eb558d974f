#include "solve/checkpoint/codec.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <tuple>
#include <utility>

#include "biperp/error.hpp"

namespace biperp::remote {
namespace {

using Json = nlohmann::json;

/// Users keep models in pickles, and snapshots in checkpoints. A change to the fields below, or to what they
/// mean, needs a new number, and the old one must stay readable.
constexpr int kModelFormat = 1;
constexpr int kWorkFormat = 1;

// A struct is written as the list of these fields.
auto fields(Affine& it) { return std::tie(it.terms, it.constant); }
auto fields(Column& it) { return std::tie(it.name, it.level, it.lower, it.upper, it.step, it.dual_of); }
auto fields(Row& it) { return std::tie(it.name, it.level, it.terms, it.lower, it.upper); }
auto fields(Pair& it) {
  return std::tie(it.name, it.level, it.column, it.function, it.least_added, it.most_added);
}
auto fields(Product& it) { return std::tie(it.first, it.second, it.value); }
auto fields(Objective& it) { return std::tie(it.maximize, it.linear, it.products); }
auto fields(Program& it) { return std::tie(it.columns, it.rows, it.pairs, it.objectives); }
auto fields(Part& it) { return std::tie(it.columns, it.rows, it.pairs); }
auto fields(FollowerBlock& it) { return std::tie(it.part, it.matrix.kind, it.matrix.invariant_rows); }
auto fields(TransformedProblem& it) {
  return std::tie(it.reformulation.program, it.reformulation.blocks, it.ranges, it.units.columns,
                  it.units.objective);
}
auto fields(search::QuadraticRow::Squares& it) { return std::tie(it.column, it.factors); }
auto fields(search::QuadraticRow::Bilinear& it) { return std::tie(it.column, it.first, it.second); }
auto fields(search::QuadraticRow& it) { return std::tie(it.variable, it.squares, it.products); }
auto fields(SearchInput& it) {
  return std::tie(it.transformed, it.transformed.quadratic_row, it.techniques.off);
}
auto fields(search::Point& it) { return std::tie(it.kind, it.base, it.direction); }
auto fields(search::ObjectiveTolerance& it) { return std::tie(it.gap, it.offset, it.one, it.resolution); }
auto fields(search::Incumbent& it) {
  return std::tie(it.objective_tolerance, it.best, it.value, it.found_by, it.limit, it.limit_point,
                  it.witness, it.ceiling, it.step);
}
auto fields(search::NodeList& it) { return std::tie(it.bytes); }
auto fields(search::NodeBatch& it) {
  return std::tie(it.incumbent, it.open, it.forms, it.closed_bound, it.unsure_bound, it.nodes);
}
auto fields(SearchSnapshot& it) { return std::tie(it.input, it.batch); }
auto fields(std::pair<SearchInput, LpEngine>& it) { return std::tie(it.first, it.second); }

template <typename Value>
constexpr bool kIsPlain = std::is_scalar_v<Value> || std::is_same_v<Value, std::array<double, 2>>;

template <typename Value>
Json written(Value& value) {
  Json list = Json::array();
  if constexpr (kIsPlain<Value>) {
    return value;
  } else if constexpr (std::is_same_v<Value, RowIndex> || std::is_same_v<Value, PairIndex>) {
    return value.value();
  } else if constexpr (std::is_same_v<Value, std::string>) {
    return Json::binary({value.begin(), value.end()});
  } else if constexpr (std::is_same_v<Value, SparseVector>) {
    for (const Entry& entry : value) {
      list.push_back(entry.index);
      list.push_back(entry.value);
    }
  } else if constexpr (requires { value.has_value(); }) {
    if (value) list.push_back(written(*value));
  } else if constexpr (requires { value.begin(); }) {
    for (auto& item : value) list.push_back(written(item));
  } else {
    std::apply([&list](auto&... field) { (list.push_back(written(field)), ...); }, fields(value));
  }
  return list;
}

template <typename Value>
void read(const Json& json, Value& value) {
  std::size_t next = 0;
  if constexpr (kIsPlain<Value>) {
    json.get_to(value);
  } else if constexpr (std::is_same_v<Value, RowIndex> || std::is_same_v<Value, PairIndex>) {
    value = Value(json.get<int>());
  } else if constexpr (std::is_same_v<Value, std::string>) {
    value.assign(json.get_binary().begin(), json.get_binary().end());
  } else if constexpr (std::is_same_v<Value, SparseVector>) {
    for (; next < json.size(); next += 2) {
      value.push_back({json.at(next).get<int>(), json.at(next + 1).get<double>()});
    }
  } else if constexpr (requires { value.has_value(); }) {
    if (!json.empty()) read(json.at(0), value.emplace());
  } else if constexpr (requires { value.begin(); }) {
    value.clear();
    for (const Json& item : json) read(item, value.emplace_back());
  } else {
    std::apply([&](auto&... field) { (read(json.at(next++), field), ...); }, fields(value));
  }
}

template <typename Value>
std::string to_bytes(const char* kind, int format, Value value) {
  std::string bytes;
  Json::to_msgpack(Json::array({kind, format, written(value)}), bytes);
  return bytes;
}

template <typename Value>
Value from_bytes(const char* kind, int format, std::string_view bytes) {
  try {
    const Json message = Json::from_msgpack(bytes);
    if (message.at(0) != kind || message.at(1) != format) {
      throw Error(fmt::format("this {} comes from another version of biperp: it has format {}, not {}", kind,
                              message.at(1).get<int>(), format));
    }
    Value value;
    read(message.at(2), value);
    return value;
  } catch (const Json::exception& error) {
    throw Error(fmt::format("this {} is damaged: {}", kind, error.what()));
  }
}

}  // namespace

std::string encode(const Model& model) { return to_bytes("model", kModelFormat, model.program()); }
std::string encode(const search::NodeBatch& batch) { return to_bytes("parcel", kWorkFormat, batch); }

std::string encode(const SearchInput& input, LpEngine engine) {
  return to_bytes("assignment", kWorkFormat, std::pair(input, engine));
}

std::string encode(SearchSnapshot snapshot) { return to_bytes("snapshot", kWorkFormat, std::move(snapshot)); }
SearchSnapshot decode_snapshot(std::string_view bytes) {
  return from_bytes<SearchSnapshot>("snapshot", kWorkFormat, bytes);
}

Model decode_model(std::string_view bytes) {
  return Model(from_bytes<Program>("model", kModelFormat, bytes));
}

search::NodeBatch decode_batch(std::string_view bytes) {
  return from_bytes<search::NodeBatch>("parcel", kWorkFormat, bytes);
}

std::pair<SearchInput, LpEngine> decode_search_input(std::string_view bytes) {
  return from_bytes<std::pair<SearchInput, LpEngine>>("assignment", kWorkFormat, bytes);
}

}  // namespace biperp::remote
