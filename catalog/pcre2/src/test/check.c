#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include "check.h"

int main(void) {
  int error;
  uint32_t widths;
  PCRE2_SIZE offset;
  pcre2_code *code = pcre2_compile((PCRE2_SPTR) "(\\p{L}+)-\\d+", PCRE2_ZERO_TERMINATED, PCRE2_UTF, &error, &offset, NULL);
  CHECK(code && (pcre2_jit_compile(code, PCRE2_JIT_COMPLETE) == 0) == FEATURE_JIT);
  pcre2_match_data *match = pcre2_match_data_create_from_pattern(code, NULL);
  CHECK(pcre2_match(code, (PCRE2_SPTR) "1 caf\xC3\xA9-42", PCRE2_ZERO_TERMINATED, 0, 0, match, NULL) == 2);
  CHECK(pcre2_get_ovector_pointer(match)[2] == 2 && pcre2_get_ovector_pointer(match)[3] == 7);
  pcre2_match_data_free(match);
  pcre2_code_free(code);
  CHECK(pcre2_config(PCRE2_CONFIG_COMPILED_WIDTHS, &widths) == 0);
#ifndef SYSTEM_VERSION
  CHECK(widths == 1 + 2 * FEATURE_UTF16 + 4 * FEATURE_UTF32);
#endif
#if FEATURE_UTF16 && FEATURE_UTF32
  CHECK(pcre2_config_16(PCRE2_CONFIG_UNICODE, &widths) == 0 && pcre2_config_32(PCRE2_CONFIG_UNICODE, &widths) == 0);
#endif
}
