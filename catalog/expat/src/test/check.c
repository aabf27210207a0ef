#include <expat.h>
#include "check.h"

static void XMLCALL add(void *sum, const XML_Char *name, const XML_Char **attributes) {
  *(int *)sum += attributes[0] ? atoi(attributes[1]) : 0;
}

int main(void) {
  const char *text = "<list><item n='40'/><item n='&#50;'/></list>";
  int sum = 0;
  XML_Parser parser = XML_ParserCreate(NULL);
  XML_SetUserData(parser, &sum);
  XML_SetStartElementHandler(parser, add);
  CHECK(XML_Parse(parser, text, strlen(text), 1) == XML_STATUS_OK && sum == 42);
  XML_ParserReset(parser, NULL);
  CHECK(XML_Parse(parser, "<a></b>", 7, 1) == XML_STATUS_ERROR && XML_GetErrorCode(parser) == XML_ERROR_TAG_MISMATCH);
  XML_ParserFree(parser);
}
