#include <pugixml.hpp>
#include "check.h"

int main() {
  pugi::xml_document document;
  CHECK(document.load_string("<list><item n='40'/></list>"));
  document.child("list").append_child("item").append_attribute("n") = 2;
  CHECK(pugi::xpath_query("sum(//@n)").evaluate_number(document) == 42);
  CHECK(document.load_string("<a></b>").status == pugi::status_end_element_mismatch);
}
