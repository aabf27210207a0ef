#include <fmt/format.h>
#include "check.h"

int main() {
  CHECK(fmt::format("{:>6.2f} {:#x} {}", 3.14159, 255, "fox") == "  3.14 0xff fox");
  bool refused = false;
  try {
    (void)fmt::format(fmt::runtime("{:d}"), "text");
  } catch (const fmt::format_error &) {
    refused = true;
  }
  CHECK(refused);
}
