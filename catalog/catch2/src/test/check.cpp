#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>

// Catch2's main fails if no test runs, and if this one passes.
TEST_CASE("a mismatch is noticed", "[!shouldfail]") { CHECK(1 + 1 == 3); }

TEST_CASE("generators and matchers work") {
  CHECK_THAT(std::to_string(GENERATE(10, 20)), Catch::Matchers::EndsWith("0"));
}
