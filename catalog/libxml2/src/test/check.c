#include <libxml/parser.h>
#include <libxml/xpath.h>
#include "check.h"

int main(void) {
  const char *text = "<?xml version='1.0' encoding='ISO-8859-2'?><list><item n='40'/><item n='2'>\xB1</item></list>";
  xmlDocPtr document = xmlReadMemory(text, strlen(text), "list.xml", NULL, 0);
  CHECK(document);
  xmlXPathContextPtr context = xmlXPathNewContext(document);
  xmlXPathObjectPtr result = xmlXPathEvalExpression(BAD_CAST "sum(//@n) = 42 and /list = '\xC4\x85'", context);
  CHECK(result && result->boolval);
  xmlXPathFreeObject(result);
  xmlXPathFreeContext(context);
  xmlFreeDoc(document);
#ifndef SYSTEM_VERSION
  CHECK(xmlHasFeature(XML_WITH_ZLIB) == FEATURE_ZLIB);
#endif
}
