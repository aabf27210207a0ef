#include <ffi.h>
#include "check.h"

static void multiply(ffi_cif *signature, void *result, void **arguments, void *unused) {
  *(double *)result = *(int *)arguments[0] * *(double *)arguments[1];
}

int main(void) {
  ffi_cif signature;
  ffi_type *types[] = {&ffi_type_sint, &ffi_type_double};
  int count = 12;
  double price = 3.5, total = 0;
  void *arguments[] = {&count, &price}, *code;
  ffi_closure *closure = ffi_closure_alloc(sizeof *closure, &code);
  CHECK(closure && ffi_prep_cif(&signature, FFI_DEFAULT_ABI, 2, &ffi_type_double, types) == FFI_OK);
  CHECK(ffi_prep_closure_loc(closure, &signature, multiply, NULL, code) == FFI_OK);
  CHECK(((double (*)(int, double))code)(2, 1.5) == 3);
  ffi_call(&signature, FFI_FN(code), &total, arguments);
  CHECK(total == 42);
  ffi_closure_free(closure);
}
