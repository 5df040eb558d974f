#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/matrices/matrices.hpp"
#include "io/text/json_document.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

using Json = nlohmann::json;

/// An index of a sparse matrix may be this large, and one more for each byte of the file. So a short
/// file cannot ask for a vast model.
constexpr int kSizeOfAnyFile = 100'000;

/// One of the problem's four sizes. A list fixes it; a sparse matrix gives only a least value.
class Size {
 public:
  int value() const { return value_; }

  void require(const Source& source, int size, bool is_exact, const std::string& evidence) {
    if ((is_exact && size < value_) || (is_exact_ && size > value_)) {
      source.fail(fmt::format("the sizes disagree: {}, but {}", evidence_, evidence));
    }
    if (is_exact_ || (!is_exact && size <= value_)) return;
    value_ = size;
    is_exact_ = is_exact;
    evidence_ = evidence;
  }

 private:
  int value_ = 0;
  bool is_exact_ = false;
  std::string evidence_;
};

class JsonReader {
 public:
  JsonReader(const Source& source, JsonNumerals* numerals)
      : source_(source),
        document_(parse_object(source, numerals)),
        largest_size_(kSizeOfAnyFile + count(source.text()) + 1) {}

  Matrices read() {
    Matrices result;
    result.c = vector("c", x_);
    result.d = vector("d", y_);
    result.e = vector("e", y_);
    result.x_lower = vector("x_lower", x_, -kInfinity);
    result.x_upper = vector("x_upper", x_, kInfinity);
    result.x_names = names("x_names", x_);
    result.y_names = names("y_names", y_);
    Size leader_rows;
    Size follower_rows;
    result.leader = {matrix("A", leader_rows, x_), matrix("B", leader_rows, y_), vector("a", leader_rows)};
    result.follower = {matrix("C", follower_rows, x_), matrix("D", follower_rows, y_),
                       vector("b", follower_rows)};
    result.pairs = {matrix("N", y_, x_), matrix("M", y_, y_), vector("q", y_)};
    result.maximize = maximizes();
    if (const Json* offset = find("constant")) result.offset = number(*offset, "\"constant\"");
    for (const auto& item : document_.items()) {
      if (std::ranges::count(keys_, item.key()) == 0) {
        source_.fail(
            fmt::format("unknown key {}; the keys are {}", in_quotes(item.key()), fmt::join(keys_, " ")));
      }
    }

    fill_out(result.leader, leader_rows);
    fill_out(result.follower, follower_rows);
    fill_out(result.pairs, y_);
    fill_out(result);
    return result;
  }

  /// Gives each numeral its place. The document must have been read.
  WrittenMatrices written(JsonNumerals numerals) const {
    WrittenMatrices result;
    for (const auto& [key, value] : document_.items()) {
      const bool is_sparse = value.is_object();
      const int width = value.is_array() && !value.empty() && value[0].is_array() ? count(value[0]) : 1;
      std::vector<std::string>& listed = numerals[is_sparse ? key + ".values" : key];
      for (int k = 0; k < count(listed); ++k) {
        if (listed[k].empty() || listed[k] == "0") continue;
        result[key].push_back({is_sparse ? value["rows"][k].get<int>() : k / width,
                               is_sparse ? value["columns"][k].get<int>() : k % width,
                               numeral_of(std::move(listed[k]))});
      }
    }
    return result;
  }

 private:
  const Json* find(const std::string& key) {
    keys_.push_back(key);
    const auto found = document_.find(key);
    return found == document_.end() ? nullptr : &*found;
  }

  [[noreturn]] void reject(const Json& value, const std::string& place, const std::string& wanted) const {
    source_.fail(fmt::format("{} must be {}, but is {}", place, wanted, in_quotes(value.dump())));
  }

  double number(const Json& value, const std::string& place) const {
    if (!value.is_number()) reject(value, place, "a number");
    return value.get<double>();
  }

  std::vector<double> numbers(const Json& list, const std::string& place, double for_null = 0) const {
    if (!list.is_array()) reject(list, place, "a list of numbers");
    std::vector<double> values;
    for (const Json& item : list) {
      const bool is_missing = item.is_null() && for_null != 0;
      if (!is_missing && !item.is_number()) {
        reject(item, fmt::format("{}[{}]", place, values.size()), "a number");
      }
      values.push_back(is_missing ? for_null : item.get<double>());
    }
    return values;
  }

  /// Only a bound may be null, and then is `for_null`.
  std::vector<double> vector(const std::string& key, Size& size, double for_null = 0) {
    const Json* list = find(key);
    if (list == nullptr || (list->is_null() && for_null != 0)) return {};
    std::vector<double> values = numbers(*list, '"' + key + '"', for_null);
    if (!values.empty()) {
      size.require(source_, count(values), true, fmt::format("\"{}\" has {} entries", key, values.size()));
    }
    return values;
  }

  std::vector<std::string> names(const std::string& key, Size& size) {
    const Json* list = find(key);
    if (list == nullptr) return {};
    if (!list->is_array() || !std::ranges::all_of(*list, &Json::is_string)) {
      reject(*list, '"' + key + '"', "a list of names");
    }
    size.require(source_, count(*list), true, fmt::format("\"{}\" has {} entries", key, list->size()));
    return list->get<std::vector<std::string>>();
  }

  std::vector<SparseVector> matrix(const std::string& key, Size& rows, Size& columns) {
    const Json* found = find(key);
    if (found == nullptr) return {};
    if (found->is_object()) return sparse_matrix(*found, key, rows, columns);
    if (!found->is_array()) {
      reject(*found, '"' + key + '"', "a list of rows, or an object of rows, columns and values");
    }
    std::vector<SparseVector> result;
    for (const Json& row : *found) {
      const std::string place = fmt::format("\"{}\"[{}]", key, result.size());
      result.push_back(to_sparse(numbers(row, place)));
      columns.require(source_, count(row), true, fmt::format("{} has {} entries", place, row.size()));
    }
    if (!result.empty()) {
      rows.require(source_, count(result), true, fmt::format("\"{}\" has {} rows", key, result.size()));
    }
    return result;
  }

  std::vector<int> indices(const Json& object, const std::string& key, const char* field, Size& size) const {
    const std::string place = fmt::format(R"("{}"."{}")", key, field);
    std::vector<int> result;
    for (const double index : numbers(object[field], place)) {
      if (index != std::floor(index) || index < 0 || index >= largest_size_) {
        reject(index, fmt::format("{}[{}]", place, result.size()),
               fmt::format("a whole number from 0 to {}", largest_size_ - 1));
      }
      result.push_back(static_cast<int>(index));
    }
    if (result.size() != object["values"].size()) {
      source_.fail(fmt::format("{} has {} entries, but there are {} values", place, result.size(),
                               object["values"].size()));
    }
    const int last = result.empty() ? -1 : std::ranges::max(result);
    size.require(source_, last + 1, false, fmt::format("{} has the index {} (counted from 0)", place, last));
    return result;
  }

  void require_shape(const Json& shape, const std::string& key, Size& rows, Size& columns) const {
    const auto is_size = [this](const Json& size) {
      return size.is_number_unsigned() && size <= largest_size_;
    };
    if (!shape.is_array() || shape.size() != 2 || !is_size(shape[0]) || !is_size(shape[1])) {
      reject(shape, fmt::format(R"("{}"."shape")", key),
             fmt::format("two whole numbers from 0 to {}", largest_size_));
    }
    rows.require(source_, shape[0], true, fmt::format("\"{}\" has {} rows", key, shape[0].dump()));
    columns.require(source_, shape[1], true, fmt::format("\"{}\" has {} columns", key, shape[1].dump()));
  }

  /// Entries at the same place add up.
  std::vector<SparseVector> sparse_matrix(const Json& object, const std::string& key, Size& rows,
                                          Size& columns) const {
    if (object.size() != 3 + object.count("shape") || !object.contains("rows") ||
        !object.contains("columns") || !object.contains("values")) {
      source_.fail(fmt::format(
          R"("{}" must have exactly the keys "rows", "columns" and "values", and perhaps "shape")", key));
    }
    if (object.contains("shape")) require_shape(object["shape"], key, rows, columns);
    const std::vector<double> values = numbers(object["values"], fmt::format(R"("{}"."values")", key));
    const std::vector<int> row_of = indices(object, key, "rows", rows);
    const std::vector<int> column_of = indices(object, key, "columns", columns);
    std::vector<SparseVector> result(rows.value());
    for (int k = 0; k < count(values); ++k) result[row_of[k]].push_back({column_of[k], values[k]});
    for (SparseVector& row : result) compress(row);
    return result;
  }

  bool maximizes() {
    const Json* sense = find("sense");
    if (sense == nullptr) return false;
    const std::string word = sense->is_string() ? lowercase(trimmed(sense->get<std::string>())) : "";
    if (word == "max" || word == "maximize" || word == "maximise") return true;
    if (word != "min" && word != "minimize" && word != "minimise") {
      reject(*sense, "\"sense\"", R"("min" or "max")");
    }
    return false;
  }

  static void fill_out(Matrices::Block& block, const Size& rows) {
    block.on_x.resize(rows.value());
    block.on_y.resize(rows.value());
    block.constants.resize(rows.value());
  }

  void fill_out(Matrices& result) const {
    if (x_.value() + y_.value() == 0) source_.fail(R"(there are no variables: give "c" or "d")");
    result.c.resize(x_.value());
    result.d.resize(y_.value());
    result.e.resize(y_.value());
    result.x_lower.resize(x_.value(), -kInfinity);
    result.x_upper.resize(x_.value(), kInfinity);
    if (result.x_names.empty()) result.x_names = numbered_names("x", x_.value());
    if (result.y_names.empty()) result.y_names = numbered_names("y", y_.value());
    for (int j = 0; j < x_.value(); ++j) {
      if (result.x_lower[j] <= result.x_upper[j]) continue;
      source_.fail(fmt::format(R"("x_lower"[{0}] is {1}, which is above "x_upper"[{0}], {2})", j,
                               result.x_lower[j], result.x_upper[j]));
    }
  }

  const Source& source_;
  Json document_;
  int largest_size_;
  std::vector<std::string> keys_;  ///< Those that were looked for.
  Size x_;
  Size y_;
};

}  // namespace

Model read_json(const Source& source) {
  const Matrices matrices = JsonReader(source, nullptr).read();
  return to_model(matrices, source);
}

Model transcribe_json(const Source& source, Transcript& transcript) {
  JsonNumerals numerals;
  JsonReader reader(source, &numerals);
  const Matrices matrices = reader.read();
  transcript = to_transcript(matrices, reader.written(std::move(numerals)));
  return to_model(matrices, source);
}

}  // namespace biperp::io
