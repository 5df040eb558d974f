// The format of Yu, Mitchell and Pang (2019):  min c'x + d'y,  Ax + By >= b,  x >= 0,  0 <= y ⊥ q + Nx + My
// >= 0.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "biperp/error.hpp"
#include "io/matrices/matrices.hpp"
#include "io/text/words.hpp"

namespace biperp::io {
namespace {

constexpr int kLargest = std::numeric_limits<int>::max();

class DatReader {
 public:
  DatReader(const Source& source, WrittenMatrices* written)
      : source_(source), written_(written), rest_(trimmed(source.text())) {}

  Matrices read() {
    const Words sizes = list("the sizes [n_x, n_y, rows]", 3);
    const int x_count = source_.whole_number(sizes[0], kLargest, "n_x");
    const int y_count = source_.whole_number(sizes[1], kLargest, "n_y");
    const int rows = source_.whole_number(sizes[2], kLargest, "the number of rows");
    Matrices result;
    result.c = vector("c", x_count);
    result.d = vector("d", y_count);
    result.leader.constants = vector("b", rows);
    result.pairs.constants = vector("q", y_count);
    result.leader.on_x = matrix("A", rows, x_count);
    result.leader.on_y = matrix("B", rows, y_count);
    result.pairs.on_x = matrix("N", y_count, x_count);
    result.pairs.on_y = matrix("M", y_count, y_count);
    if (!rest_.empty()) source_.fail(rest_, "there is more text after the last matrix, M");

    result.e.resize(y_count);
    result.x_lower.assign(x_count, 0);
    result.x_upper.assign(x_count, kInfinity);
    result.x_names = numbered_names("x", x_count);
    result.y_names = numbered_names("y", y_count);
    return result;
  }

 private:
  using Words = std::vector<std::string_view>;

  bool accept(char symbol) {
    if (!rest_.starts_with(symbol)) return false;
    rest_ = trimmed(rest_.substr(1));
    return true;
  }

  void expect(char symbol, const std::string& name) {
    if (accept(symbol)) return;
    source_.fail(rest_, rest_.empty() ? "the file ends in the middle of " + name
                                      : fmt::format("expected '{}' in {}", symbol, name));
  }

  /// An empty list may be written [0].
  Words list(const std::string& name, int size) {
    const std::string_view start = rest_;
    Words words;
    for (expect('[', name); !accept(']');) {
      if (!words.empty()) expect(',', name);
      words.push_back(rest_.substr(0, rest_.find_first_of("[], \t\n")));
      rest_ = trimmed(rest_.substr(words.back().size()));
    }
    accept(',');
    if (size == 0 && count(words) == 1 && source_.number(words[0]) == 0) words.clear();
    if (count(words) != size) {
      source_.fail(start, fmt::format("{} should have {} entries, but has {}", name, size, words.size()));
    }
    return words;
  }

  std::vector<double> vector(const std::string& name, int size) {
    std::vector<double> values;
    for (const std::string_view word : list(name, size)) {
      values.push_back(entry(name, count(values), 0, word));
    }
    return values;
  }

  double entry(const std::string& name, int row, int column, std::string_view word) {
    // This format's b is the paper's a.
    if (written_ != nullptr) (*written_)[name == "b" ? "a" : name].push_back({row, column, numeral_at(word)});
    return source_.number(word);
  }

  std::vector<SparseVector> matrix(const std::string& name, int rows, int columns) {
    expect('[', name);
    const Words sizes = list("the sizes of " + name, 3);
    if (source_.number(sizes[0]) != rows || source_.number(sizes[1]) != columns) {
      source_.fail(sizes[0], fmt::format("{} should be {} by {}, but is {} by {}", name, rows, columns,
                                         sizes[0], sizes[1]));
    }
    const int nonzeros = source_.whole_number(sizes[2], kLargest, "the number of nonzeros");
    const Words starts = list("the row starts of " + name, rows);
    const Words counts = list("the row counts of " + name, rows);
    const Words indices = list("the column indices of " + name, nonzeros);
    const Words values = list("the values of " + name, nonzeros);
    expect(']', name);
    accept(',');

    std::vector<SparseVector> result(rows);
    std::vector<bool> is_used(nonzeros);
    for (int row = 0; row < rows; ++row) {
      const int start = source_.whole_number(starts[row], nonzeros, "a row start");
      const int end = start + source_.whole_number(counts[row], nonzeros - start, "this row count");
      for (int k = start; k < end; ++k) {
        if (is_used[k]) source_.fail(starts[row], fmt::format("two rows of {} share an entry", name));
        is_used[k] = true;
        const int column = source_.whole_number(indices[k], columns - 1, "a column index");
        result[row].push_back({column, entry(name, row, column, values[k])});
      }
      compress(result[row]);
    }
    if (std::ranges::count(is_used, true) < nonzeros) {
      source_.fail(sizes[2], fmt::format("the row counts of {} add up to less than this", name));
    }
    return result;
  }

  const Source& source_;
  WrittenMatrices* written_;
  std::string_view rest_;
};

template <typename Number>
std::string list_text(const std::vector<Number>& numbers) {
  return fmt::format("[{}]", fmt::join(numbers, ","));
}

std::string matrix_text(const std::vector<SparseVector>& rows, int columns) {
  std::vector<int> starts;
  std::vector<int> counts;
  std::vector<int> indices;
  std::vector<double> values;
  for (const SparseVector& row : rows) {
    starts.push_back(count(indices));
    counts.push_back(count(row));
    for (const auto& [column, value] : row) {
      indices.push_back(column);
      values.push_back(value);
    }
  }
  return fmt::format("[[{},{},{}],\n{},\n{},\n{},\n{}]\n", rows.size(), columns, values.size(),
                     list_text(starts), list_text(counts), list_text(indices), list_text(values));
}

/// The leader's rows, the follower's (it is indifferent), and x's bounds.
Matrices::Block all_rows(const Matrices& matrices) {
  Matrices::Block rows = matrices.leader;
  const auto add = [&rows](const SparseVector& on_x, const SparseVector& on_y, double constant) {
    rows.on_x.push_back(on_x);
    rows.on_y.push_back(on_y);
    rows.constants.push_back(constant);
  };
  const Matrices::Block& follower = matrices.follower;
  for (int row = 0; row < count(follower.constants); ++row) {
    add(follower.on_x[row], follower.on_y[row], follower.constants[row]);
  }
  for (int j = 0; j < count(matrices.c); ++j) {
    if (matrices.x_lower[j] < 0) {
      throw Error(fmt::format("it cannot hold '{}', which may be negative", matrices.x_names[j]));
    }
    if (matrices.x_lower[j] > 0) add({{j, 1}}, {}, matrices.x_lower[j]);
    if (matrices.x_upper[j] < kInfinity) add({{j, -1}}, {}, -matrices.x_upper[j]);
  }
  return rows;
}

}  // namespace

Model read_dat(const Source& source) { return to_model(DatReader(source, nullptr).read(), source); }

Model transcribe_dat(const Source& source, Transcript& transcript) {
  WrittenMatrices written;
  const Matrices matrices = DatReader(source, &written).read();
  transcript = to_transcript(matrices, std::move(written));
  return to_model(matrices, source);
}

std::string write_dat(const Program& program, Notes& notes) {
  const Matrices matrices = to_matrices(program, notes);
  if (largest_magnitude(matrices.e) > 0) throw Error("it cannot hold a follower's objective");
  if (matrices.maximize) throw Error("it cannot hold an objective to maximize");
  if (matrices.offset != 0) throw Error("it cannot hold a constant in the objective");
  const Matrices::Block rows = all_rows(matrices);
  const int x_count = count(matrices.c);
  const int y_count = count(matrices.d);
  if (matrices.x_names != numbered_names("x", x_count) || matrices.y_names != numbered_names("y", y_count)) {
    notes.emplace_back(
        "this format has no names: in order, the variables with pairs become y1, y2, ... and the rest x1, "
        "x2, ...");
  }
  return fmt::format("[{},{},{}]\n{}\n{}\n{}\n{}\n", x_count, y_count, rows.constants.size(),
                     list_text(matrices.c), list_text(matrices.d), list_text(rows.constants),
                     list_text(matrices.pairs.constants)) +
         matrix_text(rows.on_x, x_count) + matrix_text(rows.on_y, y_count) +
         matrix_text(matrices.pairs.on_x, x_count) + matrix_text(matrices.pairs.on_y, y_count);
}

}  // namespace biperp::io
