// These kernels choose a row or a column, for any vector width. See vector_loops.hpp.
#pragma once

#include <limits>

#include "math/lp/vector_loops.hpp"

namespace biperp::lp {

template <int Lanes>
struct ChoiceLoops {
  using Vector = typename VectorOf<Lanes>::Type;

  [[gnu::always_inline]] static int leaving_row(RowArrays rows, const double* norms) {
    Best best(0);
    for (int at = 0; at < rows.length; at += Lanes) {
      const Vector below = load(rows.least + at) - load(rows.value + at);
      const Vector above = load(rows.value + at) - load(rows.greatest + at);
      const Vector worse = below > above ? below : above;
      const Vector violation = worse > 0 ? worse : 0;
      best.offer(violation * violation / (1 + load(norms + at)));
    }
    return best.index();
  }

  [[gnu::always_inline]] static int entering_column(ColumnArrays columns, const double* row, double sign,
                                                    double threshold, double slack) {
    // The reciprocal of the longest step. A column that cannot help has a rate below zero, or none.
    Vector steepest{};
    Vector rate;
    Vector room;
    for (int at = 0; at < columns.length; at += Lanes) {
      measure(columns, at, sign * load(row + at), rate, room);
      const Vector slope = (rate > threshold ? rate : 0) / (room + slack);
      steepest = slope > steepest ? slope : steepest;
    }
    double slope = 0;
    for (int lane = 0; lane < Lanes; ++lane) slope = steepest[lane] > slope ? steepest[lane] : slope;
    if (slope == 0) return -1;

    constexpr double kJustBelowOne = 1 - 4 * std::numeric_limits<double>::epsilon();
    slope *= kJustBelowOne;
    Best best(threshold);
    for (int at = 0; at < columns.length; at += Lanes) {
      measure(columns, at, sign * load(row + at), rate, room);
      best.offer(room * slope <= rate ? rate : 0);
    }
    return best.index();
  }

  [[gnu::always_inline]] static int steepest_column(ColumnArrays columns, double threshold) {
    Best best(threshold);
    Vector rate;
    Vector room;
    for (int at = 0; at < columns.length; at += Lanes) {
      measure(columns, at, -load(columns.reduced + at), rate, room);
      best.offer(rate);
    }
    return best.index();
  }

 private:
  /// The first of the highest scores above a floor, kept lane by lane.
  class Best {
   public:
    [[gnu::always_inline]] explicit Best(double floor) {
      for (int lane = 0; lane < Lanes; ++lane) {
        scores_[lane] = floor;
        places_[lane] = -1;
        next_[lane] = lane;
      }
    }

    [[gnu::always_inline]] void offer(const Vector& scores) {
      places_ = scores > scores_ ? next_ : places_;
      scores_ = scores > scores_ ? scores : scores_;
      next_ += Lanes;
    }

    [[gnu::always_inline]] int index() const {
      int best = 0;
      for (int lane = 1; lane < Lanes; ++lane) {
        const bool wins_tie = scores_[lane] == scores_[best] && places_[lane] < places_[best];
        if (scores_[lane] > scores_[best] || wins_tie) best = lane;
      }
      return static_cast<int>(places_[best]);
    }

   private:
    Vector scores_{};
    Vector places_{};
    Vector next_{};
  };

  [[gnu::always_inline]] static const Vector& load(const double* address) {
    return *reinterpret_cast<const Vector*>(address);
  }

  /// The rate at which columns with these entries can raise a row, and how far their costs are from zero.
  [[gnu::always_inline]] static void measure(const ColumnArrays& columns, int at, const Vector& entries,
                                             Vector& rate, Vector& room) {
    const Vector side = load(columns.side + at);
    const Vector size = entries > -entries ? entries : -entries;
    const Vector cost = side * load(columns.reduced + at);
    rate = side == 0 ? size : side * entries;
    room = cost > 0 ? cost : 0;
  }
};

}  // namespace biperp::lp
