#include "vesmix/runner/queue.hpp"

#include <gtest/gtest.h>

namespace vesmix {
namespace {

using Ranks = std::vector<int>;

TEST(Forecast, TimeLeftFollowsTheLongestChainAtTheMeasuredPace) {
  const std::vector<Job> jobs{
      {{}, 0, 1, 1000.0, 0.2}, {{}, 1, 1, 400.0}, {{}, 1, 2, 2000.0, 0.0, {0}}};
  Forecast forecast(jobs, 2, Pace());
  EXPECT_DOUBLE_EQ(forecast.seconds_left(), 800.0 + 2000.0);

  forecast.advance(0, 0.5, 0.3, 900.0);  // three times slower than the estimate
  EXPECT_NEAR(forecast.seconds_left(), 3.0 * (500.0 + 2000.0), 30.0);

  forecast.advance(1, 1.0, 1.0, 200.0);  // but the other kind is twice as fast
  forecast.close(1);
  EXPECT_NEAR(forecast.seconds_left(), 3.0 * 500.0 + 0.5 * 2000.0, 10.0);
  EXPECT_EQ(forecast.describe(), "27%, 1 of 3 tasks, about 42 min left");

  const Pace next_run(1.0, forecast.pace().text() + "damage");
  EXPECT_NEAR(next_run.factor(0), 3.0, 0.01);
  EXPECT_NEAR(next_run.factor(1), 0.5, 0.01);
}

TEST(Queue, StartsTheLongestChainFirstAndKeepsAGroupOnOneNode) {
  const std::vector<Job> jobs{
      {{}, 0, 1, 5.0}, {{}, 0, 3, 1.0}, {{}, 0, 2, 4.0}, {{}, 0, 6, 9.0, 0.0, {1}}};
  Queue queue(jobs, {0, 0, 0, 3, 3, 3});
  const std::vector<Queue::Order> orders = queue.deal();
  ASSERT_EQ(orders.size(), 3U);
  EXPECT_EQ(orders[0].job, 1);  // short, but a long job waits for it
  EXPECT_EQ(orders[1].job, 0);
  EXPECT_EQ(orders[0].ranks, (Ranks{0, 1, 2}));
  EXPECT_EQ(orders[2].ranks, (Ranks{3, 4}));

  queue.end(1, Outcome::failed);
  queue.end(0, Outcome::done);
  EXPECT_TRUE(queue.deal().empty());
  queue.end(2, Outcome::done);
  EXPECT_EQ(queue.deal().at(0).ranks, (Ranks{0, 1, 2, 3, 4, 5}));
}

TEST(Queue, PausesAJobSoThatThreeShareTwoRanks) {
  const std::vector<Job> jobs(3, {{}, 0, 1, 100.0});
  EXPECT_LT(simulate(jobs, {0, 0}, {100.0, 100.0, 100.0}).seconds, 160.0);
  EXPECT_LT(simulate(jobs, {0, 0}, {60.0, 60.0, 300.0}).seconds, 310.0);
  EXPECT_DOUBLE_EQ(simulate(jobs, {0}, {60.0, 60.0, 300.0}).seconds, 420.0);
}

}  // namespace
}  // namespace vesmix
