#include <sqlite3.h>
#include "check.h"

static int answer(sqlite3 *database, const char *query) {
  sqlite3_stmt *statement;
  CHECK(sqlite3_prepare_v2(database, query, -1, &statement, NULL) == SQLITE_OK);
  CHECK(sqlite3_step(statement) == SQLITE_ROW);
  int value = sqlite3_column_int(statement, 0);
  sqlite3_finalize(statement);
  return value;
}

int main(void) {
  sqlite3 *database;
  remove("check.db");
  CHECK(sqlite3_threadsafe() && sqlite3_open("check.db", &database) == SQLITE_OK);
  CHECK(sqlite3_exec(database,
                     "PRAGMA journal_mode = WAL; CREATE VIRTUAL TABLE notes USING fts5(body);"
                     "INSERT INTO notes VALUES ('red fox'), ('brown fox'), ('dog');"
                     "CREATE VIRTUAL TABLE boxes USING rtree(id, low, high); INSERT INTO boxes VALUES (7, 1, 5)",
                     NULL, NULL, NULL) == SQLITE_OK);
  CHECK(sqlite3_close(database) == SQLITE_OK && sqlite3_open("check.db", &database) == SQLITE_OK);
  CHECK(answer(database, "SELECT count(*) FROM notes('fox')") == 2);
  CHECK(answer(database, "SELECT id FROM boxes WHERE low < 2 AND high > 2") == 7);
  CHECK(answer(database, "SELECT sqrt(json_extract('{\"a\": 81}', '$.a'))") == 9);
  CHECK(sqlite3_close(database) == SQLITE_OK);
}
