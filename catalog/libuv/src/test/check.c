#include <uv.h>
#include "check.h"

static int done;

static void work(uv_work_t *request) { *(int *)request->data = 40; }

static void after(uv_work_t *request, int status) { done += *(int *)request->data; }

static void ring(uv_timer_t *timer) {
  done += 2;
  uv_close((uv_handle_t *)timer, NULL);
}

int main(void) {
  int result = 0;
  uv_loop_t *loop = uv_default_loop();
  uv_work_t request = {.data = &result};
  uv_timer_t timer;
  CHECK(loop && !uv_timer_init(loop, &timer) && !uv_timer_start(&timer, ring, 1, 0));
  CHECK(!uv_queue_work(loop, &request, work, after));
  CHECK(!uv_run(loop, UV_RUN_DEFAULT) && done == 42 && !uv_loop_close(loop));
}
