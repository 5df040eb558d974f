#include "io/sheet/totals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

#include "io/text/unicode.hpp"
#include "io/text/words.hpp"
#include "math/util/linear.hpp"

namespace biperp::io {
namespace {

/// Capitals are listed where lowercase() does not know the alphabet.
constexpr std::string_view kTotalWords =
    "total totals totale totales totali totaux totais totaal totalt subtotal subtotals subtotaal grandtotal "
    "sum sums summe summen summa suma soma somma somme som gesamt gesamtsumme gesamtergebnis insgesamt "
    "zwischensumme ergebnis all overall ensemble razem łącznie Łącznie ogółem celkem součet spolu "
    "összesen Összesen ÖSSZESEN yhteensä YHTEENSÄ toplam ukupno skupaj kokku jumlah tổng "
    "tot totalsumme sammanlagt összeg Összeg viso kopā KOPĀ СУММА ИТОГ РАЗОМ ВСЬОГО "
    "итого Итого ИТОГО итог Итог всего Всего ВСЕГО сумма Сумма разом Разом всього Всього общо Общо "
    "σύνολο Σύνολο ΣΥΝΟΛΟ Σ ∑ المجموع الإجمالي مجموع कुल รวม "
    "合计 总计 小计 总和 合計 總計 総計 小計 計 합계 총계 소계";
constexpr std::string_view kMeanWords =
    "average avg mean mittelwert durchschnitt moyenne promedio média gemiddelde średnia Średnia průměr "
    "среднее Среднее 平均 平均值 평균";

constexpr std::string_view kStatisticWords =
    "min minimum minimo mínimo max maximum massimo máximo median mediana médiane lowest highest std stdev "
    "count";

/// A spreadsheet saves its totals as it shows them, which is rounded.
constexpr double kRoundedShare = 0.01;

/// With no label, this many columns must be sums, or all of them if the table has fewer.
constexpr int kConvincingColumns = 3;

enum class RowLabel { other, missing, total, mean };

/// Whether the name has one of the words, as in "Grand total:".
bool has_word(const std::string& name, const std::set<std::string, std::less<>>& words) {
  std::string spaced = decomposed(lowercase(name));
  for (const std::string_view wide_sign : {"：", "（", "）", "\u3000"}) {
    spaced = replaced(spaced, wide_sign, " ");
  }
  std::ranges::replace_if(
      spaced, [](unsigned char byte) { return byte < 0x80 && (byte < 'a' || byte > 'z'); }, ' ');
  return std::ranges::any_of(split_words(spaced),
                             [&words](std::string_view word) { return words.contains(word); });
}

std::set<std::string, std::less<>> set_of_words(std::string_view text) {
  std::set<std::string, std::less<>> words;
  for (const std::string_view word : split_words(text)) words.insert(decomposed(word));
  return words;
}

/// What the classification needs to know of a row.
struct RowFacts {
  RowLabel label = RowLabel::other;
  std::vector<std::optional<double>> numbers;  ///< By numeric column.
  bool is_valid = true;                        ///< As data.
  bool has_answer_in_words = false;            ///< A "yes" or "no", which no formula would leave.
  bool names_statistic = false;
};

RowFacts facts_of(const Sheet& sheet, int row) {
  static const auto total_words = set_of_words(kTotalWords);
  static const auto mean_words = set_of_words(kMeanWords);
  static const auto statistic_words = set_of_words(kStatisticWords);
  RowFacts facts;
  for (const SheetColumn& column : sheet.columns()) {
    if (column.is_numeric()) {
      facts.numbers.push_back(sheet.try_number(row, column.name));
      facts.is_valid &= facts.numbers.back() || column.kind == SheetColumn::Kind::limit;
    } else if (column.kind == SheetColumn::Kind::yes_or_no) {
      const bool has_answer = sheet.try_yes_or_no(row, column.name).has_value();
      facts.is_valid &= has_answer;
      facts.has_answer_in_words |= has_answer && !sheet.try_number(row, column.name);
    } else {
      const std::string name = sheet.cell(row, column.name);
      facts.is_valid &= !name.empty();
      if (name.empty()) facts.label = std::max(facts.label, RowLabel::missing);
      if (has_word(name, total_words)) facts.label = std::max(facts.label, RowLabel::total);
      if (has_word(name, mean_words)) facts.label = RowLabel::mean;
      facts.names_statistic |= split_words(name).size() == 1 && has_word(name, statistic_words);
    }
  }
  return facts;
}

/// The sums of some rows, by numeric column.
class ColumnSums {
 public:
  /// How a row's numbers compare with the sums.
  struct Comparison {
    int filled = 0;
    int matches = 0;       ///< Equal to the sum or the mean.
    int sums = 0;          ///< Equal to a sum of several terms, which is seldom chance.
    int means = 0;         ///< Equal to the mean of terms that differ.
    int above = 0;         ///< Larger than any of several terms.
    bool is_copy = false;  ///< There is only one row, so its sums are the row itself.

    bool all_match() const { return matches == filled; }
  };

  explicit ColumnSums(std::size_t columns) : columns_(columns) {}

  /// With a `sign` of -1, takes the row out again.
  void add(const RowFacts& row, int sign = 1) {
    rows_ += sign;
    for (int k = 0; k < count(columns_); ++k) {
      if (!row.numbers[k]) continue;
      const double number = row.numbers[k].value_or(0);
      columns_[k].sum += sign * number;
      columns_[k].terms += sign;
      columns_[k].nonzeros += number != 0 ? sign : 0;
      columns_[k].largest = std::max(columns_[k].largest, number);
    }
  }

  Comparison compare(const RowFacts& row) const {
    Comparison result;
    result.is_copy = rows_ == 1;
    for (int k = 0; k < count(columns_); ++k) {
      const ColumnSum& column = columns_[k];
      if (!row.numbers[k] || column.terms == 0) continue;
      const double number = row.numbers[k].value_or(0);
      const auto is_near = [number](double other) {
        return std::abs(number - other) <= kRoundedShare * std::abs(other);
      };
      ++result.filled;
      result.matches += is_near(column.sum) || is_near(column.sum / column.terms) ? 1 : 0;
      result.sums += is_near(column.sum) && column.nonzeros > 1 ? 1 : 0;
      result.means += is_near(column.sum / column.terms) && !is_near(column.largest) ? 1 : 0;
      result.above += number > column.largest && column.terms > 1 ? 1 : 0;
    }
    return result;
  }

  bool is_empty() const { return rows_ == 0; }

 private:
  struct ColumnSum {
    double sum = 0;
    double largest = -std::numeric_limits<double>::infinity();
    int terms = 0;
    int nonzeros = 0;
  };

  std::vector<ColumnSum> columns_;
  int rows_ = 0;
};

RowKind kind_by_label_alone(const RowFacts& row) {
  if (row.label >= RowLabel::total && row.is_valid) return RowKind::data_named_as_totals;
  return row.names_statistic ? RowKind::data_like_summary : RowKind::data;
}

RowKind kind_with_label(const RowFacts& row, const ColumnSums::Comparison& found) {
  const bool has_many_sums = found.sums > 0 && 2 * found.sums >= found.filled;
  if (!row.is_valid) {
    // Taken for data, it is an error.
    const bool is_aggregate =
        found.all_match() || (found.sums > 0 && !row.has_answer_in_words) || has_many_sums;
    return is_aggregate ? RowKind::totals : RowKind::data;
  }
  if (found.all_match() && (row.has_answer_in_words ? has_many_sums : found.sums > 0)) return RowKind::totals;
  if (found.all_match() && !row.has_answer_in_words) {
    if (found.is_copy) return RowKind::doubtful;
    if (row.label == RowLabel::mean) return RowKind::totals;
  }
  const bool may_be_stale =
      found.above == found.filled && found.filled >= kConvincingColumns && !row.has_answer_in_words;
  return has_many_sums || may_be_stale ? RowKind::doubtful : RowKind::data_named_as_totals;
}

RowKind kind_without_label(const RowFacts& row, const ColumnSums::Comparison& found) {
  const int needed = row.label == RowLabel::missing ? 1 : std::min(kConvincingColumns, count(row.numbers));
  if (!found.all_match()) return RowKind::data;
  if (found.sums < needed) {
    return found.sums + found.means >= kConvincingColumns ? RowKind::data_like_summary : RowKind::data;
  }
  return row.is_valid ? RowKind::doubtful : RowKind::totals;
}

}  // namespace

std::vector<RowKind> classify_rows(const Sheet& sheet) {
  std::vector<RowFacts> rows;
  rows.reserve(sheet.rows());
  for (int row = 0; row < sheet.rows(); ++row) rows.push_back(facts_of(sheet, row));
  const ColumnSums none(rows.front().numbers.size());
  ColumnSums all = none;
  ColumnSums unlabelled = none;
  const RowFacts* last_unlabelled = &rows.front();
  for (const RowFacts& row : rows) {
    all.add(row);
    if (row.label != RowLabel::other) continue;
    unlabelled.add(row);
    last_unlabelled = &row;
  }

  std::vector<RowKind> kinds;
  ColumnSums above = none;
  ColumnSums above_with_totals = none;
  ColumnSums since_last_totals = none;
  for (const RowFacts& row : rows) {
    ColumnSums others = all;
    others.add(row, -1);
    const bool has_label = row.label >= RowLabel::total;
    const bool is_at_an_end = &row == &rows.front() || &row == last_unlabelled;
    RowKind kind = kind_by_label_alone(row);
    for (const ColumnSums* sums : {&above, &above_with_totals, &since_last_totals, &others, &unlabelled}) {
      if (sums->is_empty() || (sums == &unlabelled && row.label == RowLabel::other)) continue;
      if (has_label) {
        kind = std::max(kind, kind_with_label(row, sums->compare(row)));
      } else if (!row.is_valid || is_at_an_end) {
        kind = std::max(kind, kind_without_label(row, sums->compare(row)));
      }
    }
    kinds.push_back(kind);
    above_with_totals.add(row);
    if (kind == RowKind::totals) {
      all = others;
      since_last_totals = none;
    } else {
      above.add(row);
      since_last_totals.add(row);
    }
  }
  return kinds;
}

}  // namespace biperp::io
