#include <flatbuffers/idl.h>
#include <string>
#include "check.h"
#ifdef GENERATED
#include <route_generated.h>
#endif

int main() {
  flatbuffers::Parser parser;
  parser.opts.indent_step = -1;
  CHECK(parser.Parse("table Route { name: string; stops: [int]; } root_type Route;"));
  CHECK(parser.ParseJson(R"({"name": "A1", "stops": [-1, 150]})"));
  const uint8_t *buffer = parser.builder_.GetBufferPointer();
  std::string text;
  CHECK(flatbuffers::GenText(parser, buffer, &text) == nullptr);
  CHECK(text == R"({name: "A1",stops: [-1,150]})");
#ifdef GENERATED
  flatbuffers::Verifier verifier(buffer, parser.builder_.GetSize());
  CHECK(demo::VerifyRouteBuffer(verifier));
  const demo::Route *route = demo::GetRoute(buffer);
  CHECK(route->name()->str() == "A1" && route->stops()->size() == 2 && route->stops()->Get(1) == 150);
#endif
}
