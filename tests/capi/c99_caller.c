/* A strict C99 caller: solves, and gives every function a NULL handle, array or wrong length. */
#include <math.h>
#include <pdnet/pdnet.h>
#include <stdio.h>
#include <string.h>

static int failures = 0;

static void check(int holds, const char* text, int line) {
  if (holds) return;
  printf("line %d: %s\n", line, text);
  ++failures;
}
#define CHECK(condition) check(condition, #condition, __LINE__)
#define REFUSED(call) CHECK((call) == PDNET_INVALID_ARGUMENT)

static const int32_t tail[] = {1, 2, 1};
static const int32_t head[] = {2, 3, 3};
static const int64_t supply[] = {5, 0, -5};
static const int64_t cost[] = {1, 2, 5};
static const int64_t upper[] = {3, 9, PDNET_INF};
static const double real_supply[] = {0.5, 0, -0.5};
static const double real_cost[] = {0.1, 0.2, 0.5};
static const double real_upper[] = {0.3, 9, INFINITY};

static int64_t integers[3];
static double reals[3];
static int32_t numbers[3];
static char text[PDNET_TEXT_SIZE];

static void solves(pdnet_solver* s) {
  CHECK(pdnet(s, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL) == PDNET_OPTIMAL);
  CHECK(pdnet_getduals(s, 0, NULL) == 0);
  CHECK(pdnet_real(s, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL) == PDNET_OPTIMAL);
  CHECK(pdnet_real(s, 3, 3, tail, head, real_supply, real_cost, NULL, real_upper, reals) == 0);
  CHECK(pdnet_getstrinfo(s, "objective", sizeof text, text) == 0 && strcmp(text, "0.19") == 0);
  CHECK(pdnet_getflow_text(s, 3, sizeof text, text) == 0 && strcmp(text, "0.2") == 0);
  CHECK(pdnet_getflows(s, 3, integers) == PDNET_OUT_OF_RANGE);
  CHECK(pdnet(s, 3, 3, tail, head, supply, cost, NULL, NULL, integers) == PDNET_OPTIMAL);
  CHECK(integers[0] == 5 && integers[1] == 5 && integers[2] == 0);
  CHECK(pdnet(s, 3, 3, tail, head, supply, cost, NULL, upper, integers) == PDNET_OPTIMAL);
  CHECK(pdnet_getintinfo(s, "objective", integers) == 0 && integers[0] == 19);
}

/* With a handle these follow an optimum of three nodes and arcs; each has one bad argument. */
static void refuses_bad_arguments(pdnet_solver* s) {
  REFUSED(pdnet_getduals(s, 2, integers));
  REFUSED(pdnet_getduals_real(s, 3, NULL));
  REFUSED(pdnet_getdual_text(s, 0, sizeof text, text));
  REFUSED(pdnet_getflows(s, 3, NULL));
  REFUSED(pdnet_getflows_real(s, 4, reals));
  REFUSED(pdnet_getflow_text(s, 4, sizeof text, text));
  REFUSED(pdnet_getintinfo(s, NULL, integers));
  REFUSED(pdnet_getdblinfo(s, "seconds", NULL));
  REFUSED(pdnet_getdblinfo(s, "method", reals));
  REFUSED(pdnet_getstrinfo(s, "objective", 2, text));
  REFUSED(pdnet_setintparm(s, NULL, 1));
  REFUSED(pdnet_setdblparm(s, "threads", 0.5));
  REFUSED(pdnet_setstrparm(s, "threads", NULL));
  REFUSED(pdnet_getintparm(s, "threads", NULL));
  REFUSED(pdnet_getdblparm(s, "nothing", reals));
  REFUSED(pdnet_getstrparm(s, "threads", sizeof text, NULL));
  REFUSED(pdnet_describeparm(s, "threads", "colour", sizeof text, text));
  REFUSED(pdnet_describeinfo(s, "threads", NULL, sizeof text, text));
  REFUSED(pdnet_setstart(s, -1, 3, integers, integers));
  REFUSED(pdnet_setstart_real(s, 3, -1, reals, reals));
  REFUSED(pdnet(s, -1, 3, tail, head, supply, cost, NULL, NULL, integers));
  REFUSED(pdnet(s, 3, 3, NULL, head, supply, cost, NULL, NULL, integers));
  REFUSED(pdnet(s, 3, 3, tail, head, supply, cost, NULL, NULL, NULL));
  REFUSED(pdnet_real(s, 3, 3, tail, head, NULL, real_cost, NULL, NULL, reals));
  REFUSED(pdnet_real(s, 2, 3, tail, head, real_supply, real_cost, NULL, NULL, reals));
  REFUSED(pdnet_readfile(s, NULL));
  REFUSED(pdnet_readtext(s, NULL));
  REFUSED(pdnet_writesolution(s, "-", 4));
  REFUSED(pdnet_checksolution(s, NULL));
  CHECK(strlen(pdnet_message(s)) > 0);
}

static void lacks_results(pdnet_solver* s, int32_t code) {
  CHECK(pdnet_getcut(s, 3, numbers) == code);
  CHECK(pdnet_getcycle(s, 3, numbers) == code);
  CHECK(pdnet_getproblem(s, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL) == code);
  CHECK(pdnet_getproblem_real(s, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL) == code);
  CHECK(pdnet_solvefile(s) == code);
  CHECK(pdnet_writesolution(s, "-", 0) == code);
}

int main(void) {
  pdnet_solver* solver = pdnet_create();
  solves(solver);
  refuses_bad_arguments(solver);
  lacks_results(solver, PDNET_NO_RESULT);
  CHECK(pdnet(solver, 3, INT64_MAX, tail, head, supply, cost, NULL, NULL, integers) ==
        PDNET_OUT_OF_RANGE);
  pdnet_destroy(solver);

  refuses_bad_arguments(NULL);
  lacks_results(NULL, PDNET_INVALID_ARGUMENT);
  REFUSED(pdnet_setlog(NULL, NULL, NULL));
  REFUSED(pdnet_setprogress(NULL, NULL, NULL));
  pdnet_destroy(NULL);

  CHECK(strcmp(pdnet_statusname(PDNET_INTERNAL_ERROR), "internal_error") == 0);
  CHECK(strcmp(pdnet_statusname(PDNET_WRONG_SOLUTION), "wrong_solution") == 0);
  CHECK(strcmp(pdnet_statusname(INT32_MIN), "unknown") == 0);
  CHECK(pdnet_parmname(-1) == NULL && pdnet_infoname(INT32_MAX) == NULL);
  CHECK(strchr(pdnet_version(), '.') != NULL);
  return failures != 0;
}
