#include <gmock/gmock.h>
#include <gtest/gtest-spi.h>
#include <stdlib.h>

// GoogleTest's main succeeds if no test runs.
static bool ran;
static struct Guard {
  ~Guard() {
    if (!ran) _Exit(1);
  }
} guard;

struct Clock {
  MOCK_METHOD(int, now, ());
};

TEST(Check, MocksAndFails) {
  Clock clock;
  EXPECT_CALL(clock, now()).WillOnce(testing::Return(42));
  EXPECT_NONFATAL_FAILURE(EXPECT_EQ(clock.now(), 41), "42");
  ran = true;
}
