#include <yaml.h>
#include "check.h"

int main(void) {
  const char *text = "numbers:\n  - 40\n  - \"2\"\n";
  yaml_parser_t parser;
  yaml_document_t document;
  int sum = 0;
  CHECK(yaml_parser_initialize(&parser));
  yaml_parser_set_input_string(&parser, (const unsigned char *)text, strlen(text));
  CHECK(yaml_parser_load(&parser, &document));
  yaml_node_t *list = yaml_document_get_node(&document, yaml_document_get_root_node(&document)->data.mapping.pairs.start->value);
  for (yaml_node_item_t *item = list->data.sequence.items.start; item < list->data.sequence.items.top; item++) {
    sum += atoi((const char *)yaml_document_get_node(&document, *item)->data.scalar.value);
  }
  CHECK(sum == 42);
  yaml_document_delete(&document);
  yaml_parser_delete(&parser);
}
