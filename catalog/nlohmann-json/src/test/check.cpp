#include <nlohmann/json.hpp>
#include "check.h"

int main() {
  auto value = nlohmann::json::parse(R"({"numbers": [40], "name": "caf\u00e9"})");
  value["numbers"].push_back(2);
  CHECK(value.dump() == "{\"name\":\"caf\xC3\xA9\",\"numbers\":[40,2]}");
  CHECK(!nlohmann::json::accept("[1,]"));
}
