#include "app/markets/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "biperp/error.hpp"
#include "io/sheet/sheet.hpp"
#include "io/sheet/totals.hpp"
#include "io/text/lists.hpp"
#include "io/text/unicode.hpp"
#include "io/text/words.hpp"

namespace biperp::markets {
namespace {

namespace fs = std::filesystem;
using io::RowKind;
using io::Sheet;
using ColumnKind = io::SheetColumn::Kind;

/// The file of this name, in any case, or an empty path.
fs::path table_path(const fs::path& folder, const std::string& name, std::error_code& error) {
  if (fs::exists(folder / name, error)) return folder / name;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (io::lowercase(entry.path().filename().string()) == name) return entry.path();
  }
  return {};
}

io::Source find_table(const fs::path& folder, const std::string& name, const std::string& encoding) {
  std::error_code error;
  if (const fs::path file = table_path(folder, name, error); !file.empty()) {
    return io::table_file(file, encoding);
  }
  throw Error(fmt::format("{}: {}; expected a folder with supply.csv, demand.csv and routes.csv",
                          folder.string(), error ? error.message() : "there is no " + name));
}

/// Remembers the row in which each name first stood.
class Register {
 public:
  void add(const Sheet& sheet, int row, const std::string& column, const std::string& name,
           const std::string& key) {
    const auto [known, is_new] = rows_.emplace(key, row);
    if (!is_new) {
      sheet.fail(
          row, column,
          fmt::format("{} is already in row {}", io::in_quotes(name), sheet.row_number(known->second)));
    }
  }

 private:
  std::map<std::string, int> rows_;
};

/// The same for all spellings of a name, and empty for an empty cell.
std::string name_key(const Sheet& sheet, int row, const std::string& column) {
  return sheet.cell(row, column).empty() ? "" : io::decomposed(sheet.text(row, column));
}

/// "row 5 ('Total')".
std::string labelled_row(const Sheet& sheet, int row) {
  const std::string label = sheet.cell(row, sheet.columns().front().name);
  return fmt::format("row {}{}", sheet.row_number(row),
                     label.empty() ? "" : " (" + io::in_quotes(label) + ")");
}

void note_totals(Sheet& sheet, const std::vector<int>& rows) {
  std::vector<std::string> labelled;
  labelled.reserve(rows.size());
  for (const int row : rows) labelled.push_back(labelled_row(sheet, row));
  if (rows.empty()) return;
  sheet.note(fmt::format("{} {} taken for totals, and ignored", io::enumerated(labelled),
                         count(rows) > 1 ? "are" : "is"));
}

void take_notes(const Sheet& sheet, Market& market) {
  market.notes.insert(market.notes.end(), sheet.notes().begin(), sheet.notes().end());
}

double read_capacity(const Sheet& sheet, int row) {
  const double capacity = sheet.limit(row, "capacity");
  if (capacity < 0) {
    sheet.fail(row, "capacity",
               fmt::format("the capacity is {}, but must be 0 or more, or empty for none", capacity));
  }
  return capacity;
}

/// The supply nodes or the demand nodes. A row that looks like totals is a node if a route uses it.
class NodeTable {
 public:
  NodeTable(const io::Source& source, bool is_supply)
      : sheet_(source, {{"node", ColumnKind::name}, {"intercept"}, {"slope"}}),
        kinds_(classify_rows(sheet_)),
        is_supply_(is_supply) {
    for (int row = 0; row < sheet_.rows(); ++row) {
      if (kinds_[row] != RowKind::totals) sure_names_.insert(name_key(sheet_, row, "node"));
    }
  }

  bool surely_has(const std::string& key) const { return sure_names_.contains(key); }
  void mark_as_used(const std::string& key) { used_names_.insert(key); }

  /// To be called once every route has marked its node.
  void add_to(Market& market) {
    Register seen;
    std::vector<int> totals;
    std::vector<std::string> idle;
    for (int row = 0; row < sheet_.rows(); ++row) {
      const std::string key = name_key(sheet_, row, "node");
      const bool is_used = used_names_.contains(key);
      if (kinds_[row] == RowKind::totals ? !is_used || surely_has(key)
                                         : kinds_[row] == RowKind::doubtful && !is_used) {
        totals.push_back(row);
        continue;
      }
      const MarketNode node = read(row);
      seen.add(sheet_, row, "node", node.name, key);
      if (!is_used) idle.push_back(io::in_quotes(node.name));
      if (kinds_[row] == RowKind::totals) {
        sheet_.note(labelled_row(sheet_, row) +
                    " looks like totals, but is read as a node, since a route uses it");
      }
      indices_[key] = count(market.nodes);
      market.nodes.push_back(node);
    }
    note_totals(sheet_, totals);
    if (!idle.empty()) sheet_.note("no route uses " + io::enumerated(idle));
    take_notes(sheet_, market);
  }

  /// The index of the node that a route's cell names.
  int find(const Sheet& routes, int row, const std::string& column, const Market& market) const {
    const std::string name = routes.text(row, column);
    if (const auto found = indices_.find(io::decomposed(name)); found != indices_.end()) return found->second;
    std::vector<std::string> names;
    names.reserve(indices_.size());
    for (const auto& node : indices_) names.push_back(market.nodes[node.second].name);
    routes.fail(row, column,
                fmt::format("{} has no node {}{}", sheet_.file_name(), io::in_quotes(name),
                            io::suggestion(name, names)));
  }

 private:
  MarketNode read(int row) const {
    MarketNode node{sheet_.text(row, "node"), is_supply_, sheet_.number(row, "intercept"),
                    sheet_.number(row, "slope")};
    if (node.slope <= 0) {
      sheet_.fail(row, "slope",
                  fmt::format("the slope is {}, but must be positive{}", node.slope,
                              is_supply_ ? "" : ": the price is intercept - slope * quantity"));
    }
    return node;
  }

  Sheet sheet_;
  std::vector<RowKind> kinds_;
  bool is_supply_;
  std::set<std::string> sure_names_;
  std::set<std::string> used_names_;
  std::map<std::string, int> indices_;
};

/// The rows that are routes. One that joins two nodes is a route, whatever its numbers.
std::vector<int> rows_of_routes(Sheet& sheet, NodeTable& sources, NodeTable& sinks) {
  const std::vector<RowKind> kinds = classify_rows(sheet);
  std::vector<int> routes;
  std::vector<int> totals;
  for (int row = 0; row < sheet.rows(); ++row) {
    const std::string from = name_key(sheet, row, "from");
    const std::string to = name_key(sheet, row, "to");
    const bool has_a_node = sources.surely_has(from) || sinks.surely_has(to);
    const bool joins_nodes = sources.surely_has(from) && sinks.surely_has(to);
    if (kinds[row] == RowKind::totals ? !joins_nodes : kinds[row] == RowKind::doubtful && !has_a_node) {
      totals.push_back(row);
      continue;
    }
    routes.push_back(row);
    sources.mark_as_used(from);
    sinks.mark_as_used(to);
  }
  note_totals(sheet, totals);
  if (routes.empty()) sheet.fail(0, "from", "the table has only totals");
  return routes;
}

/// As in "# Coal", but not "#2 Coal".
bool looks_commented_out(const std::string& name) {
  return name.starts_with("//") || (name.starts_with('#') && name.find_first_of("0123456789") != 1);
}

void note_firms(Sheet& sheet, const std::vector<std::string>& rows, const char* reason) {
  if (rows.empty()) return;
  sheet.note(fmt::format("{} {}, {}", io::enumerated(rows),
                         count(rows) > 1 ? "are read as firms" : "is read as a firm", reason));
}

std::vector<int> rows_of_firms(Sheet& sheet) {
  const std::vector<RowKind> kinds = classify_rows(sheet);
  std::vector<int> firms;
  std::vector<int> totals;
  std::vector<std::string> named_as_totals;
  std::vector<std::string> like_summaries;
  std::vector<std::string> commented_out;
  for (int row = 0; row < sheet.rows(); ++row) {
    if (kinds[row] == RowKind::doubtful) {
      sheet.fail(
          row, "firm",
          fmt::format("{} could be a firm, or the totals of other rows. If it is totals, delete the row. "
                      "If it is a firm, put it between two others, with no word like Total in its name",
                      io::in_quotes(sheet.cell(row, "firm"))));
    }
    (kinds[row] == RowKind::totals ? totals : firms).push_back(row);
    if (kinds[row] == RowKind::data_named_as_totals) named_as_totals.push_back(labelled_row(sheet, row));
    if (kinds[row] == RowKind::data_like_summary) like_summaries.push_back(labelled_row(sheet, row));
    if (kinds[row] != RowKind::totals && looks_commented_out(sheet.cell(row, "firm"))) {
      commented_out.push_back(labelled_row(sheet, row));
    }
  }
  note_totals(sheet, totals);
  note_firms(sheet, named_as_totals, "since the numbers are not the totals of other rows");
  note_firms(sheet, like_summaries, "but may be a summary of the other rows; delete any summary");
  note_firms(sheet, commented_out, "since a table has no comments; to leave a firm out, delete its row");
  if (firms.empty()) sheet.fail(0, "firm", "the table has only totals");
  return firms;
}

}  // namespace

std::vector<fs::path> tables_in(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const char* name : {"supply.csv", "demand.csv", "routes.csv"}) {
    if (fs::path file = table_path(folder, name, ignored); !file.empty()) files.push_back(std::move(file));
  }
  return files;
}

Market read_spatial(const fs::path& folder, const std::string& encoding) {
  const io::Source supply = find_table(folder, "supply.csv", encoding);
  const io::Source demand = find_table(folder, "demand.csv", encoding);
  return read_spatial(supply, demand, find_table(folder, "routes.csv", encoding));
}

Market read_spatial(const io::Source& supply, const io::Source& demand, const io::Source& routes) {
  NodeTable sources(supply, true);
  NodeTable sinks(demand, false);
  Sheet sheet(routes, {{"from", ColumnKind::name},
                       {"to", ColumnKind::name},
                       {"cost"},
                       {"emissions"},
                       {"revenue"},
                       {"maintenance"},
                       {"capacity", ColumnKind::limit}});
  const std::vector<int> rows = rows_of_routes(sheet, sources, sinks);
  Market market;
  sources.add_to(market);
  sinks.add_to(market);
  Register seen;
  for (const int row : rows) {
    const int from = sources.find(sheet, row, "from", market);
    const int to = sinks.find(sheet, row, "to", market);
    const std::string name = market.nodes[from].name + " → " + market.nodes[to].name;
    seen.add(sheet, row, "to", name, fmt::format("{} {}", from, to));
    market.activities.push_back({name,
                                 {from, to},
                                 sheet.number(row, "cost"),
                                 sheet.number(row, "emissions"),
                                 sheet.number(row, "revenue"),
                                 sheet.number(row, "maintenance"),
                                 0,
                                 read_capacity(sheet, row)});
  }
  take_notes(sheet, market);
  return market;
}

Market read_cournot(const fs::path& firms, const CournotTerms& terms, const std::string& encoding) {
  return read_cournot(io::table_file(firms, encoding), terms);
}

Market read_cournot(const io::Source& firms, const CournotTerms& terms) {
  const auto require = [](bool holds, const char* name, double value, const char* rule) {
    if (!holds || std::isinf(value)) {
      throw Error(fmt::format("the {} is {}, but must be {}", name, value, rule));
    }
  };
  require(terms.intercept > 0, "intercept", terms.intercept, "positive and finite");
  require(terms.slope > 0, "slope", terms.slope,
          "positive and finite: the price is intercept - slope * output");
  require(terms.renewable_share >= 0 && terms.renewable_share <= 1, "renewable share", terms.renewable_share,
          "from 0 to 1: write 30% as 0.3");

  Market market{
      Market::Kind::cournot, {{"market", false, terms.intercept, terms.slope}}, {}, terms.renewable_share};
  Sheet sheet(firms, {{"firm", ColumnKind::name},
                      {"cost"},
                      {"renewable", ColumnKind::yes_or_no},
                      {"value"},
                      {"emissions"},
                      {"network_cost"},
                      {"capacity", ColumnKind::limit}});
  Register seen;
  for (const int row : rows_of_firms(sheet)) {
    const std::string name = sheet.text(row, "firm");
    seen.add(sheet, row, "firm", name, io::decomposed(name));
    market.activities.push_back({name,
                                 {0},
                                 sheet.number(row, "cost"),
                                 sheet.number(row, "emissions"),
                                 sheet.number(row, "value"),
                                 sheet.number(row, "network_cost"),
                                 terms.slope,
                                 read_capacity(sheet, row),
                                 sheet.yes_or_no(row, "renewable")});
  }
  take_notes(sheet, market);
  return market;
}

}  // namespace biperp::markets
