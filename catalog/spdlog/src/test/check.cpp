#include <spdlog/sinks/basic_file_sink.h>
#include <spdlog/spdlog.h>
#include "check.h"

int main() {
  auto log = spdlog::basic_logger_mt("app", "app.log", true);
  log->set_pattern("%n %l %v");
  log->debug("hidden");
  spdlog::get("app")->warn("{:03} foxes", 42);
  log->flush();
  char line[100];
  FILE *file = fopen("app.log", "r");
  CHECK(file && fgets(line, sizeof line, file) && !strcmp(line, "app warning 042 foxes\n"));
  fclose(file);
}
