#include "studies/grid.hpp"

#include <algorithm>

#include "math/util/linear.hpp"

namespace biperp::studies {
namespace {

class GridBuilder {
 public:
  GridBuilder(const GridDesign& design, Data& data, Model& model)
      : design_(design), data_(data), model_(model), has_angles_(design.buses > 2 && !data.one_in(4)) {
    add_lines();
    const int per_hour = count(lines_) + design.buses * (has_angles_ ? 2 : 1);
    hours_ = data.between(1, std::clamp(data.size / (per_hour + 4), 1, 8));
    const int least = std::max({3, count(design.added_capacity), design.committed_plants});
    while (count(plants_) < least || (count(plants_) + per_hour) * hours_ < data.size - hours_) add_plant();
  }

  GridTotals run() {
    for (int plant = 0; plant < design_.committed_plants; ++plant) {
      is_on_.push_back(model_.add_integer(Level::follower, "on" + std::to_string(plant), 0, 1));
      totals_.cost += rounded(100 * data_.cost()) * is_on_.back();
    }
    for (int hour = 0; hour < hours_; ++hour) {
      suffix_ = "_" + std::to_string(hour);
      supply_.assign(design_.buses, 0);
      for (int plant = 0; plant < count(plants_); ++plant) add_output(plant);
      add_flows();
      for (int bus = 0; bus < design_.buses; ++bus) add_balance(bus);
    }
    model_.minimize(Level::follower, totals_.cost + squares_ + design_.tax * totals_.emissions);
    return totals_;
  }

 private:
  struct Plant {
    int bus;
    double cost;
    double capacity;
    double emissions;
    double curvature;
    double preference;
  };
  struct Line {
    int from;
    int to;
    double susceptance;
    double capacity;
  };

  void add_lines() {
    const auto add = [this](int from, int to) {
      lines_.push_back({from, to, data_.one_of({333.33, 1000, 1250, 5000, 10000}),
                        data_.one_in(4) ? kInfinity : data_.capacity()});
    };
    for (int bus = 1; bus < design_.buses; ++bus) add(data_.between(0, bus - 1), bus);
    for (int bus = 2; bus < design_.buses; ++bus) {
      if (bus == 2 || data_.one_in(2)) add(bus, data_.between(0, bus - 1));
    }
  }

  void add_plant() {
    Plant plant{data_.between(0, design_.buses - 1),
                data_.cost(),
                data_.capacity(),
                data_.one_of({0, 0, 0.35, 0.412, 0.9, 1.1}),
                design_.is_quadratic ? data_.one_of({0, 0.001, 0.02, 0.5}) : 0,
                data_.amount(-100, 200)};
    if (data_.has_duplicates && !plants_.empty() && data_.one_in(3)) {
      const double preference = plant.preference;
      plant = plants_.back();
      plant.preference = preference;
    }
    plants_.push_back(plant);
    total_capacity_ += plant.capacity;
  }

  Variable add(const std::string& stem, int number, double lower, double upper) {
    return data_.add_variable(model_, stem + std::to_string(number) + suffix_, lower, upper);
  }

  void add_output(int index) {
    const Plant& plant = plants_[index];
    const bool is_built = index < count(design_.added_capacity);
    const Variable output = add("g", index, 0, is_built ? kInfinity : plant.capacity);
    if (is_built) model_.add_row(Level::follower, output <= plant.capacity + design_.added_capacity[index]);
    if (index < count(is_on_)) model_.add_row(Level::follower, output <= data_.big_m * is_on_[index]);
    supply_[plant.bus] += output;
    totals_.cost += rounded(plant.cost + data_.surcharge) * output;
    totals_.emissions += plant.emissions * output;
    totals_.preference += plant.preference * output;
    if (plant.curvature > 0) squares_ += plant.curvature * output * output;
  }

  void add_flows() {
    std::vector<Expression> angles(design_.buses);
    for (int bus = 1; bus < design_.buses && has_angles_; ++bus) {
      angles[bus] = add("angle", bus, -kInfinity, kInfinity);
    }
    for (int index = 0; index < count(lines_); ++index) {
      const Line& line = lines_[index];
      const Variable flow = add("f", index, -line.capacity, line.capacity);
      supply_[line.from] -= flow;
      supply_[line.to] += flow;
      const Expression mismatch = flow - line.susceptance * (angles[line.from] - angles[line.to]);
      if (index >= count(design_.line_outages)) {
        if (has_angles_) model_.add_row(Level::follower, mismatch == 0);
        continue;
      }
      const Variable is_out = design_.line_outages[index];
      const double limit = data_.one_in(2) ? data_.big_m : std::min(line.capacity, data_.big_m);
      for (const double side : {-1.0, 1.0}) {
        model_.add_row(Level::follower, side * flow <= limit * (1 - is_out));
        if (has_angles_) model_.add_row(Level::follower, side * mismatch <= data_.big_m * is_out);
      }
    }
  }

  void add_balance(int bus) {
    const double demand = data_.amount(10, 20 + 1.3 * total_capacity_ / design_.buses);
    const bool can_shed = !design_.may_be_short || !data_.one_in(3);
    const Expression shed = can_shed ? add("shed", bus, 0, kInfinity) : Expression();
    Expression served = demand - shed;
    if (data_.surcharge > 0) {
      served = add("served", bus, -kInfinity, kInfinity);
      model_.add_row(Level::follower, served + shed == demand);
      totals_.cost -= data_.surcharge * served;
    }
    totals_.balances.push_back("balance" + std::to_string(bus) + suffix_);
    model_.add_row(Level::follower, supply_[bus] - served == 0, totals_.balances.back());
    totals_.cost += data_.penalty * shed;
    totals_.shed += shed;
    totals_.demand += demand;
  }

  const GridDesign& design_;
  Data& data_;
  Model& model_;
  bool has_angles_;
  int hours_ = 1;
  std::vector<Line> lines_;
  std::vector<Plant> plants_;
  double total_capacity_ = 0;
  std::vector<Variable> is_on_;
  std::string suffix_;              ///< Of the present hour's names.
  std::vector<Expression> supply_;  ///< In the present hour, by bus.
  Expression squares_;
  GridTotals totals_;
};

}  // namespace

GridTotals add_grid(const GridDesign& design, Data& data, Model& model) {
  return GridBuilder(design, data, model).run();
}

}  // namespace biperp::studies
