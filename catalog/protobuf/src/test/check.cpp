#include <google/protobuf/timestamp.pb.h>
#include <google/protobuf/util/json_util.h>
#include <string>
#include "check.h"
#ifdef GENERATED
#include <route.pb.h>
#endif
#if FEATURE_ZLIB
#include <google/protobuf/io/gzip_stream.h>
#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#endif

namespace pb = google::protobuf;

static std::string json(const pb::Message &message) {
  std::string text;
  CHECK(pb::util::MessageToJsonString(message, &text).ok());
  return text;
}

int main() {
  pb::Timestamp start;
  CHECK(start.ParseFromString("\x08\x3c"));
  CHECK(json(start) == R"("1970-01-01T00:01:00Z")");
#ifdef GENERATED
  demo::Route route;
  route.set_name("A1");
  route.add_stops(-1);
  route.add_stops(150);
  *route.mutable_start() = start;
  CHECK(route.SerializeAsString() == "\x0a\x02" "A1" "\x12\x03\x01\xac\x02" "\x1a\x02\x08\x3c");
  CHECK(json(route) == R"({"name":"A1","stops":[-1,150],"start":"1970-01-01T00:01:00Z"})");
#endif
#if FEATURE_ZLIB
  std::string packed;
  pb::io::StringOutputStream plain(&packed);
  pb::io::GzipOutputStream gzip(&plain);
  CHECK(start.SerializeToZeroCopyStream(&gzip) && gzip.Close());
  CHECK(packed.compare(0, 2, "\x1f\x8b") == 0);
#endif
}
