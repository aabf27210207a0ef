#include <snappy.h>
#include "check.h"

int main() {
  std::string text(20000, ' '), packed, back;
  fill(&text[0], text.size());
  CHECK(snappy::Compress(text.data(), text.size(), &packed) < 2000);
  CHECK(snappy::Uncompress(packed.data(), packed.size(), &back) && back == text);
  CHECK(!snappy::IsValidCompressedBuffer(packed.data(), packed.size() - 1));
}
