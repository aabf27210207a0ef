#include <absl/container/flat_hash_map.h>
#include <absl/crc/crc32c.h>
#include <absl/status/statusor.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>
#include <absl/time/time.h>
#include <string>
#include "check.h"

static absl::StatusOr<int> parse(absl::string_view text) {
  int number = 0;
  if (!absl::SimpleAtoi(text, &number)) {
    return absl::InvalidArgumentError(text);
  }
  return number;
}

int main() {
  absl::flat_hash_map<std::string, int> counts;
  for (absl::string_view word : absl::StrSplit("to be or not to be", ' ')) {
    ++counts[word];
  }
  CHECK(absl::StrFormat("%d words, be %d times", counts.size(), counts["be"]) == "4 words, be 2 times");
  CHECK(parse("42").value_or(0) == 42);
  CHECK(parse("x").status().ToString() == "INVALID_ARGUMENT: x");
  CHECK(absl::FormatTime("%Y-%m-%d", absl::FromUnixSeconds(86400 * 365), absl::UTCTimeZone()) == "1971-01-01");
  CHECK(static_cast<uint32_t>(absl::ComputeCrc32c("123456789")) == 0xe3069283);
}
