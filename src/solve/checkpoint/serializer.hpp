// This turns plain structs into MessagePack and back, with every number exact. A Schema lists each struct's
// fields by overloads of Schema::fields(), and says whether they are stored by name or by position.
//
// By name, a field that the bytes lack keeps its default, and one that the schema lacks is refused.
#pragma once

#include <fmt/format.h>

#include <array>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <tuple>
#include <variant>

#include "biperp/error.hpp"
#include "io/text/words.hpp"
#include "math/util/techniques.hpp"
#include "model/program.hpp"

namespace biperp::storage {

template <typename Value>
struct Field {
  const char* name;
  Value& value;
};

template <typename Value>
Field<Value> field(const char* name, Value& value) {
  return {name, value};
}

template <typename Schema>
class Serializer {
 public:
  using Json = nlohmann::json;

  /// The bytes say what kind of thing they hold, and in which format.
  template <typename Value>
  static std::string to_bytes(const char* kind, const Value& value) {
    std::string bytes;
    // The lists of fields serve reading too, and so are not const. Writing changes nothing.
    Json::to_msgpack(Json::array({kind, Schema::kFormat, written(const_cast<Value&>(value))}), bytes);
    return bytes;
  }

  /// Throws Error if the bytes are damaged, or of another kind or format.
  template <typename Value>
  static Value from_bytes(const char* kind, std::string_view bytes) {
    try {
      const Json message = Json::from_msgpack(bytes);
      if (message.at(0) != kind || message.at(1) != Schema::kFormat) {
        throw Error(fmt::format("this {} comes from another version of biperp: it has format {}, not {}",
                                kind, message.at(1).get<int>(), Schema::kFormat));
      }
      Value value;
      read(message.at(2), value);
      return value;
    } catch (const Json::exception& error) {
      throw Error(fmt::format("this {} is damaged: {}", kind, error.what()));
    }
  }

 private:
  template <typename Value>
  static constexpr bool kIsPlain = std::is_scalar_v<Value> || std::is_same_v<Value, std::array<double, 2>>;
  template <typename Value>
  static constexpr bool kIsIndex = std::is_same_v<Value, RowIndex> || std::is_same_v<Value, PairIndex>;

  [[noreturn]] static void refuse(const char* what, const std::string& name) {
    throw Error(fmt::format("it has the {} {}, which this version of biperp does not know", what,
                            io::in_quotes(name)));
  }

  static Json written(std::string& text) { return Json::binary({text.begin(), text.end()}); }
  static void read(const Json& json, std::string& text) {
    text.assign(json.get_binary().begin(), json.get_binary().end());
  }

  static Json written(SparseVector& vector) {
    Json list = Json::array();
    for (const Entry& entry : vector) {
      list.push_back(entry.index);
      list.push_back(entry.value);
    }
    return list;
  }
  static void read(const Json& json, SparseVector& vector) {
    for (std::size_t next = 0; next < json.size(); next += 2) {
      vector.push_back({json.at(next).get<int>(), json.at(next + 1).get<double>()});
    }
  }

  /// The names of those that are off.
  static Json written(Techniques& techniques) {
    Json list = Json::array();
    for (int index = 0; index < count(kTechniqueNames); ++index) {
      if (!techniques.has(static_cast<Technique>(index))) list.push_back(kTechniqueNames.at(index));
    }
    return list;
  }
  static void read(const Json& json, Techniques& techniques) {
    for (const Json& name : json) {
      const std::optional<Technique> technique = technique_named(name.get<std::string>());
      if (!technique) refuse("technique", name.get<std::string>());
      techniques = techniques.without(*technique);
    }
  }

  /// The name of the alternative, and its value.
  template <typename... Kinds>
  static Json written(std::variant<Kinds...>& choice) {
    return std::visit(
        [](auto& value) {
          return Json::array({Schema::name_of(value), written(value)});
        },
        choice);
  }
  template <typename... Kinds>
  static void read(const Json& json, std::variant<Kinds...>& choice) {
    const auto name = json.at(0).get<std::string>();
    const auto take = [&](auto value) {
      if (name != Schema::name_of(value)) return false;
      read(json.at(1), value);
      choice = std::move(value);
      return true;
    };
    if (!(take(Kinds()) || ...)) refuse("step", name);
  }

  template <typename Value>
  static Json written(Value& value) {
    Json json = Json::array();
    if constexpr (kIsPlain<Value>) {
      json = value;
    } else if constexpr (kIsIndex<Value>) {
      json = value.value();
    } else if constexpr (requires { value.has_value(); }) {
      if (value) json.push_back(written(*value));
    } else if constexpr (requires { value.begin(); }) {
      for (auto& item : value) json.push_back(written(item));
    } else if constexpr (Schema::kByName) {
      json = Json::object();
      std::apply([&json](auto... each) { (json.emplace(each.name, written(each.value)), ...); },
                 Schema::fields(value));
    } else {
      std::apply([&json](auto&... each) { (json.push_back(written(each)), ...); }, Schema::fields(value));
    }
    return json;
  }

  template <typename Value>
  static void read(const Json& json, Value& value) {
    if constexpr (kIsPlain<Value>) {
      json.get_to(value);
    } else if constexpr (kIsIndex<Value>) {
      value = Value(json.get<int>());
    } else if constexpr (requires { value.has_value(); }) {
      if (!json.empty()) {
        typename Value::value_type item;
        read(json.at(0), item);
        value = std::move(item);
      }
    } else if constexpr (requires { value.begin(); }) {
      value.clear();
      for (const Json& item : json) read(item, value.emplace_back());
    } else if constexpr (Schema::kByName) {
      for (const auto& [name, item] : json.get_ref<const Json::object_t&>()) read_field(name, item, value);
    } else {
      std::size_t next = 0;
      std::apply([&](auto&... each) { (read(json.at(next++), each), ...); }, Schema::fields(value));
    }
  }

  template <typename Value>
  static void read_field(const std::string& name, const Json& json, Value& value) {
    const auto take = [&](auto each) {
      if (name == each.name) read(json, each.value);
      return name == each.name;
    };
    if (!std::apply([&take](auto... each) { return (take(each) || ...); }, Schema::fields(value))) {
      refuse("field", name);
    }
  }
};

}  // namespace biperp::storage
