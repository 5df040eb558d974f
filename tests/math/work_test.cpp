// Budgets of work, which do not depend on the clock.
#include "math/util/work.hpp"

#include "math/util/parallel.hpp"
#include "support/models.hpp"

namespace biperp::testing {
namespace {

TEST(Work, ABudgetEndsOnlyItsOwnTask) {
  int inner_steps = 0;
  bool inner_fits = true;
  EXPECT_TRUE(fits_budget(100, [&] {
    inner_fits = fits_budget(25, [&] {
      for (; inner_steps < 10; ++inner_steps) WorkMeter::add(10);
    });
  }));
  EXPECT_FALSE(inner_fits);
  EXPECT_EQ(inner_steps, 2);

  bool went_on = false;
  EXPECT_FALSE(fits_budget(5, [&] {
    fits_budget(100, [] { WorkMeter::add(10); });
    went_on = true;
  }));
  EXPECT_FALSE(went_on);
}

TEST(Work, AnAlarmsOwnWorkCountsOnlyFurtherOut) {
  const WorkMeter outer;
  std::vector<double> alarms;
  const WorkMeter inner(15, [&alarms](const WorkMeter& spent) {
    alarms.push_back(spent.total());
    WorkMeter::add(1000);
    return 2 * spent.total();
  });
  for (int step = 0; step < 6; ++step) WorkMeter::add(10, step == 0);
  EXPECT_EQ(alarms, (std::vector<double>{20, 50}));
  EXPECT_EQ(inner.total(), 60);
  EXPECT_EQ(inner.recovery(), 10);
  EXPECT_EQ(outer.total(), 2060);
}

// Task 0 has no end of its own, and the other thread takes task 1.
TEST(Work, AFailureEndsTheOtherThreadsTasks) {
  const auto task = [](int index, int /*thread*/) {
    if (index == 1) throw std::domain_error("first");
    while (true) WorkMeter::add(1);
  };
  EXPECT_THROW(run_in_parallel(2, 2, Stop(), task), std::domain_error);
}

}  // namespace
}  // namespace biperp::testing
