// This LP finds good multipliers for the Lagrangian bound of a price network (lagrangian.hpp). It mixes
// modes, so that the shares at each node sum to 1, but each route may see levels of its own. Further rows,
// added when they are broken, hold the mean levels to the bounds on the routes' sums, and the mean tariffs to
// their caps. So it has about one row for each node, however many routes there are. Its columns are generated
// in closed form.
#pragma once

#include <array>
#include <vector>

#include "math/network/column_simplex.hpp"
#include "math/network/lagrangian.hpp"

namespace biperp::network {

class ShareLp {
 public:
  struct Goal {
    double target;    ///< A bound this low ends the solve.
    int most_passes;  ///< Over the open routes.
    bool has_floors;  ///< Whether the lower bounds of the routes' sums get rows.
  };

  /// The network must outlive it.
  explicit ShareLp(const PriceNetwork& network);

  /// The domain must lie within that of the last call. Throws Stopped.
  void solve(const PriceDomain& domain, const Goal& goal);

  /// The best that the last solve found. It holds whatever became of the LP.
  const Lagrangian& lagrangian() const { return best_; }
  double bound() const { return best_.bound; }

  /// These are of the last basis. The objective includes its penalties.
  double objective() const { return simplex_.objective(); }
  SparseVector flows() const;
  std::vector<double> mean_levels() const;

 private:
  /// sign * (the mean levels of a route's ends) <= limit,  or  (a node's mean tariff) <= limit.
  struct SideRow {
    int route = -1;
    int node = -1;
    double sign = 1;
    double limit = 0;

    friend bool operator==(const SideRow&, const SideRow&) = default;
  };

  /// A mode, a node's idle share, or the slack or the excess of a side row.
  struct Column {
    int route = -1;
    int side_row = -1;
    bool is_excess = false;
    std::array<int, 2> nodes{-1, -1};
    std::array<double, 2> shares{1, 1};
    std::array<double, 2> levels{};
    double flow = 0;
  };

  /// A side row's entry for each unit of a node's mean level, or only of its idle part.
  struct Incidence {
    int row;
    double rate;
    bool is_only_idle;
    int next;
  };

  int nodes() const { return count(network_->nodes); }
  void restart();
  bool has_drifted() const;
  void optimize(const PriceDomain& domain, const Goal& goal);
  bool is_precise_enough(double target) const;

  void read_prices(int node, const PriceDomain& domain);
  void update_bound(const PriceDomain& domain);

  Column column_of(int route, const Mode& mode) const;
  double cost_of(const Column& column, const PriceDomain& domain) const;
  bool enter(const Column& column, const PriceDomain& domain);
  bool enter_from_shortlist(const PriceDomain& domain, double least_gain);
  bool enter_columns(const PriceDomain& domain);

  bool add_broken_rows(const PriceDomain& domain, bool has_floors);
  bool add_row(const SideRow& row);
  void drop_slack_rows();
  void index_rows();

  const PriceNetwork* network_;
  double unit_ = 0;  ///< The most that one route can gain or lose.
  ColumnSimplex simplex_;
  std::vector<Column> basis_;  ///< By position.
  std::vector<SideRow> side_rows_;
  std::vector<int> first_incidence_;  ///< By node, or -1.
  std::vector<Incidence> incidences_;
  Lagrangian latest_;
  Lagrangian best_;
  SparseVector shortlist_;  ///< Routes, with what their best modes would add.
  SparseVector entries_;
  double work_ = 0;
};

}  // namespace biperp::network
