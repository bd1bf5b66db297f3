/* pdnet: an exact minimum-cost flow solver.
 *
 * Finds the flow x that minimises the sum of c[a] x[a] over the arcs, with l[a] <= x[a] <= u[a] on
 * every arc and (flow out) - (flow in) = b[v] at every node.
 *
 * These rules hold for every function:
 * - Arrays belong to the caller and are not used after the call. Inputs are never written to.
 *   [nn] and [na] give the length: one entry a node, or one an arc. An empty array may be NULL.
 * - Node and arc numbers count from the parameter index_base, which is 1 by default.
 * - An int32_t result is one of the codes below. A NULL handle, a missing array, an unknown name
 *   or a wrong length gives PDNET_INVALID_ARGUMENT. Outputs are written only with code 0, and the
 *   handle stays usable after any code.
 * - Text is written with its final NUL to a buffer of `size` bytes. PDNET_TEXT_SIZE always
 *   suffices; a buffer that is too short is an error. Numbers in text ignore the locale.
 * - A handle is for one thread at a time, getters included. Separate handles share nothing.
 */
#ifndef PDNET_PDNET_H
#define PDNET_PDNET_H

#include <stdint.h> /* NOLINT(modernize-deprecated-headers): this is C */

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-*) */

/* In u: no upper bound. Negated, in l: no lower bound. In b, with either sign: no limit, where
 * supply_mode makes b a limit. */
#define PDNET_INF INT64_MAX
#define PDNET_TEXT_SIZE 1024

/* Outcomes. */
#define PDNET_OPTIMAL 0    /* for calls that do not solve: success */
#define PDNET_INFEASIBLE 1 /* see pdnet_getcut */
#define PDNET_UNBOUNDED 2  /* feasible, with no lowest cost; see pdnet_getcycle */
#define PDNET_UNBALANCED 3 /* the statistic "imbalance" has the sum of the supplies */
#define PDNET_ITERATION_LIMIT 4
#define PDNET_TIME_LIMIT 5
#define PDNET_INTERRUPTED 6    /* by the progress callback */
#define PDNET_WRONG_SOLUTION 7 /* from pdnet_checksolution */
/* Errors. */
#define PDNET_INVALID_ARGUMENT (-1)
#define PDNET_OUT_OF_RANGE (-2) /* a number or size is beyond a limit, which the message names */
#define PDNET_OUT_OF_MEMORY (-3)
#define PDNET_FILE_ERROR (-4) /* a file cannot be read, parsed or written */
#define PDNET_NO_RESULT (-5)  /* the handle does not hold what was asked for */
#define PDNET_INTERNAL_ERROR (-6)

/* Options of pdnet_writesolution, to be added together. */
#define PDNET_WRITE_DUALS 1   /* add a line "d NODE POTENTIAL" for each node */
#define PDNET_WRITE_NONZERO 2 /* leave out the arcs without flow */

/* The form of a cost matrix: one type of entry, plus any of the two options. */
#define PDNET_FLOAT64 0
#define PDNET_FLOAT32 1
#define PDNET_INT64 2
#define PDNET_INT32 3
#define PDNET_BY_COLUMNS 4 /* stored column after column, as in Fortran */
#define PDNET_MAXIMIZE 8   /* the entries are gains, and -INFINITY or -PDNET_INF forbids a pair */

/* The cost of moving one unit between two points. */
#define PDNET_SQEUCLIDEAN 0
#define PDNET_EUCLIDEAN 1
#define PDNET_CITYBLOCK 2

/* ---- The handle ---- */

typedef struct pdnet_solver pdnet_solver;

/* A handle with default parameters, or NULL if memory is short. */
pdnet_solver* pdnet_create(void);

/* Frees the handle. Accepts NULL. Must not be called from one of its callbacks. */
void pdnet_destroy(pdnet_solver* solver);

/* Why the last call did not return 0, as one line of UTF-8; empty if it did. A call that takes a
 * const handle leaves the message alone when it succeeds. The text belongs to the handle and holds
 * until the next call on it. Never NULL, even for a NULL handle. */
const char* pdnet_message(const pdnet_solver* solver);

/* "MAJOR.MINOR.PATCH". Static text. */
const char* pdnet_version(void);

/* The name of a code, as in its macro: "optimal", "time_limit", ...; or "unknown". Static text. */
const char* pdnet_statusname(int32_t code);

/* ---- Solving ---- */

/* Solves a problem with nn nodes and na arcs; either may be 0. Returns PDNET_OPTIMAL only after
 * checking the flow and its potentials in integers. Every solve, even one that fails, replaces the
 * results and statistics of the one before.
 *   strn, endn [na]  tail and head of each arc
 *   b          [nn]  supply > 0, demand < 0
 *   c          [na]  cost of one unit of flow; PDNET_INF forbids the arc
 *   l          [na]  lower bounds of either sign, or -PDNET_INF; NULL for all 0
 *   u          [na]  upper bounds or PDNET_INF; NULL for all unlimited
 *   optflo     [na]  out: the flow */
int32_t pdnet(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
              const int32_t* endn, const int64_t* b, const int64_t* c, const int64_t* l,
              const int64_t* u, int64_t* optflo);

/* As pdnet, for real data. INFINITY takes the place of PDNET_INF, and NaN is refused. Short
 * decimals such as 19.99 are solved exactly. Otherwise the flow is exactly optimal for costs that
 * each keep their digits, however huge others are: see the parameters "digits" and
 * "balance_tolerance" and the statistic "objective_error". */
int32_t pdnet_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                   const int32_t* endn, const double* b, const double* c, const double* l,
                   const double* u, double* optflo);

/* As pdnet, with the cost c x + q x^2 on each arc; q [na] is not negative, and 0 on a linear arc.
 * The flow is the best one in integers. With r = c + 2 q x - y[tail] + y[head], the potentials
 * prove it: r + q >= 0 wherever x < u, and r - q <= 0 wherever x > l. */
int32_t pdnet_quadratic(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                        const int32_t* endn, const int64_t* b, const int64_t* c, const int64_t* q,
                        const int64_t* l, const int64_t* u, int64_t* optflo);

/* As pdnet_quadratic, for real data. The flow is real too, even where all data are whole, unless
 * the parameter "flows" is "integer". The potentials meet each c + 2 q x to within the statistic
 * "cost_error", and "objective_error" bounds the distance from the true optimal cost. */
int32_t pdnet_quadratic_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                             const int32_t* endn, const double* b, const double* c, const double* q,
                             const double* l, const double* u, double* optflo);

/* Sends as much as possible from the node `source` to the node `sink`, along arcs of capacity u
 * [na], which may be PDNET_INF. The statistic "objective" is the value of the flow, and the flow
 * has no cycles. pdnet_getduals then gives a minimum cut: 1 for the nodes to which more could be
 * sent, which are the smallest source side there is, and 0 for the others. Flow and cut are checked
 * against each other in integers. PDNET_UNBOUNDED comes with a path for its cycle. A start and the
 * parameters "algorithm" and "supply_mode" are ignored. */
int32_t pdnet_maxflow(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                      const int32_t* endn, const int64_t* u, int64_t source, int64_t sink,
                      int64_t* optflo);

/* As pdnet_maxflow, for real capacities. Short decimals are exact if the value then has at most 17
 * digits. Otherwise they are rounded down, at a loss of at most "objective_error". */
int32_t pdnet_maxflow_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                           const int32_t* endn, const double* u, int64_t source, int64_t sink,
                           double* optflo);

/* Copies a guess at the flow [na] and the potentials y [nn], for the next solve only, whatever the
 * parameter "warm_start" says. Either may be NULL; both NULL withdraws the guess. Any finite values
 * are safe: they change the time taken, never the optimal cost. If that solve has other sizes it
 * returns PDNET_INVALID_ARGUMENT. Either function serves any kind of solve. */
int32_t pdnet_setstart(pdnet_solver* solver, int64_t nn, int64_t na, const int64_t* flow,
                       const int64_t* y);
int32_t pdnet_setstart_real(pdnet_solver* solver, int64_t nn, int64_t na, const double* flow,
                            const double* y);

/* ---- Assignment and transport ----
 * Each solves a network whose nodes are nr rows and then nc columns, without listing its arcs. The
 * codes, statistics and rounding are those of pdnet_real, and pdnet_getduals and pdnet_getcut serve
 * with nn = nr + nc. A start is ignored. Rows, columns and places count from index_base.
 *   form       the type of `cost` and the options, added together
 *   cost       [nr * nc] row after row, read in place; INFINITY or PDNET_INF forbids a pair
 *   start      NULL for a dense matrix. For a sparse one [nr + 1], the place in `cost` and `index`
 *              at which each row begins and the last one ends; pairs left out are forbidden
 *   index      the column of each entry of a sparse matrix, rising within a row.
 *              PDNET_BY_COLUMNS swaps rows and columns in cost, start and index
 *   unmatched  NULL, or [nr + nc] what each row and column adds to the objective for each unit
 *              that it leaves unmatched; the value that forbids a pair forbids that too */

/* Matches rows with columns, each at most once, at the lowest cost. Without `unmatched`, all of the
 * smaller side are matched or, if the parameter "supply_mode" is "max_flow", as many as can be.
 *   match [nr]  out: the column of each row, or index_base - 1 for none */
int32_t pdnet_assign(pdnet_solver* solver, int64_t nr, int64_t nc, int32_t form, const void* cost,
                     const int64_t* start, const int32_t* index, const double* unmatched,
                     int32_t* match);

/* As pdnet_assign, for `count` dense matrices that are shared out among the threads. It keeps no
 * objective, potentials or plan, and so is the fastest call for even one small matrix. A message
 * begins with the number of the first matrix at fault.
 *   nr, nc, form, cost [count]  those of each matrix
 *   stride     NULL, or [2 * count] for each matrix how many entries its rows and its columns lie
 *              apart, of either sign; PDNET_BY_COLUMNS is then ignored
 *   unmatched  NULL, or [count] one price for all rows and columns of each matrix
 *   pairs      [count]  out: how many are matched in each
 *   rows, columns       out: those pairs by row, one matrix after another. Each array has room for
 *                       the smaller sides of all matrices together */
int32_t pdnet_assign_batch(pdnet_solver* solver, int64_t count, const int64_t* nr,
                           const int64_t* nc, const int32_t* form, const void* const* cost,
                           const int64_t* stride, const double* unmatched, int64_t* pairs,
                           int32_t* rows, int32_t* columns);

/* Moves the masses supply [nr] to demand [nc], none negative, at the lowest cost. The parameter
 * "supply_mode" can make either side a limit, or with "max_flow" both.
 *   count  out: the number of pairs in the plan, for pdnet_getplan */
int32_t pdnet_transport(pdnet_solver* solver, int64_t nr, int64_t nc, int32_t form,
                        const void* cost, const int64_t* start, const int32_t* index,
                        const double* unmatched, const double* supply, const double* demand,
                        int64_t* count);

/* As pdnet_transport, between the points x [nr * nd] and y [nc * nd], each given as nd coordinates
 * in a row. No matrix is formed. */
int32_t pdnet_transport_points(pdnet_solver* solver, int64_t nr, int64_t nc, int64_t nd,
                               int32_t metric, const double* x, const double* y,
                               const double* unmatched, const double* supply, const double* demand,
                               int64_t* count);

/* After PDNET_OPTIMAL from pdnet_assign or a transport, the pairs that carry mass, by row and then
 * column: rows [count] and columns [count]. pdnet_getflows gives their amounts, with na = count. */
int32_t pdnet_getplan(const pdnet_solver* solver, int64_t count, int32_t* rows, int32_t* columns);

/* ---- Results of the last solve; PDNET_NO_RESULT if it had another outcome ---- */

/* After PDNET_OPTIMAL, the potentials y [nn]. The reduced cost c - y[tail] + y[head] is positive
 * only on arcs at their lower bound, and negative only on arcs at their upper bound. The first form
 * gives PDNET_OUT_OF_RANGE unless each is an int64_t, the second gives the nearest doubles, and the
 * third gives that of one node as an exact decimal without exponent, such as "-12.5". */
int32_t pdnet_getduals(const pdnet_solver* solver, int64_t nn, int64_t* y);
int32_t pdnet_getduals_real(const pdnet_solver* solver, int64_t nn, double* y);
int32_t pdnet_getdual_text(const pdnet_solver* solver, int64_t node, int64_t size, char* text);

/* After PDNET_OPTIMAL, the flow [na], in the same three forms. */
int32_t pdnet_getflows(const pdnet_solver* solver, int64_t na, int64_t* flow);
int32_t pdnet_getflows_real(const pdnet_solver* solver, int64_t na, double* flow);
int32_t pdnet_getflow_text(const pdnet_solver* solver, int64_t arc, int64_t size, char* text);

/* After PDNET_OPTIMAL with the parameter "routes" on, the flow split into paths, from nodes that
 * ship to nodes that receive, and cycles. count and length are the statistics "route_count" and
 * "route_arcs". Any array may be NULL and is then skipped. The first form gives PDNET_OUT_OF_RANGE
 * if an amount that is asked for is a fraction.
 *   origin [count]      the node at which each route begins; a cycle ends there too
 *   amount [count]      what it carries, above 0
 *   start  [count + 1]  the place in `arcs` and `nodes` at which it begins and the last one ends,
 *                       counted from index_base
 *   arcs   [length]     in order; one whose flow is negative is taken from head to tail
 *   nodes  [length]     the node that each of those arcs leads to */
int32_t pdnet_getroutes(const pdnet_solver* solver, int64_t count, int64_t length, int32_t* origin,
                        int64_t* amount, int64_t* start, int32_t* arcs, int32_t* nodes);
int32_t pdnet_getroutes_real(const pdnet_solver* solver, int64_t count, int64_t length,
                             int32_t* origin, double* amount, int64_t* start, int32_t* arcs,
                             int32_t* nodes);

/* After PDNET_INFEASIBLE, nodes [count] in rising order that must ship out "cut_supply" while the
 * arcs across their border allow only "cut_capacity". count is the statistic "cut_nodes". */
int32_t pdnet_getcut(const pdnet_solver* solver, int64_t count, int32_t* nodes);

/* After PDNET_UNBOUNDED, arcs [count] without upper bound that form, in order, a cycle of negative
 * cost "cycle_cost". count is the statistic "cycle_arcs". Where b holds PDNET_INF they may instead
 * form a path from an unlimited supply to an unlimited demand. None has a quadratic cost. An arc
 * without lower bound may be taken from head to tail, at minus its cost, whatever its upper one. */
int32_t pdnet_getcycle(const pdnet_solver* solver, int64_t count, int32_t* arcs);

/* A statistic by name, also after a solve that was stopped. Any can be read as text, which is exact
 * for those of type "decimal", such as "objective". Any but a "choice" can be read as a double, and
 * as an int64_t if it is one: otherwise PDNET_OUT_OF_RANGE, never a rounded or wrapped number. */
int32_t pdnet_getintinfo(const pdnet_solver* solver, const char* name, int64_t* value);
int32_t pdnet_getdblinfo(const pdnet_solver* solver, const char* name, double* value);
int32_t pdnet_getstrinfo(const pdnet_solver* solver, const char* name, int64_t size, char* text);

/* All the statistics that the handle holds, in one call: a line "NAME VALUE" for each, with the
 * text of pdnet_getstrinfo. PDNET_TEXT_SIZE bytes for each name of pdnet_infoname suffice. */
int32_t pdnet_getallinfo(const pdnet_solver* solver, int64_t size, char* text);

/* ---- Parameters ---- */

/* Sets a parameter by name. Any can be set as text, and any but a "choice" as a number. A value
 * outside its range gives PDNET_INVALID_ARGUMENT and changes nothing. */
int32_t pdnet_setintparm(pdnet_solver* solver, const char* name, int64_t value);
int32_t pdnet_setdblparm(pdnet_solver* solver, const char* name, double value);
int32_t pdnet_setstrparm(pdnet_solver* solver, const char* name, const char* value);

/* Reads a parameter by name, under the rules for statistics. */
int32_t pdnet_getintparm(const pdnet_solver* solver, const char* name, int64_t* value);
int32_t pdnet_getdblparm(const pdnet_solver* solver, const char* name, double* value);
int32_t pdnet_getstrparm(const pdnet_solver* solver, const char* name, int64_t size, char* text);

/* The name of parameter or statistic number 0, 1, ...; NULL past the last. Static text. Names are
 * stable from version to version; their numbers are not. */
const char* pdnet_parmname(int32_t index);
const char* pdnet_infoname(int32_t index);

/* One field of the description of a parameter or statistic:
 *   "type"     "integer", "real", "choice" or, for statistics, "decimal"
 *   "range"    "0 to 3", or the choices as "auto, ipm"; empty for a statistic that is a number
 *   "default"  as pdnet_setstrparm takes it; empty for a statistic
 *   "help"     one sentence */
int32_t pdnet_describeparm(const pdnet_solver* solver, const char* name, const char* field,
                           int64_t size, char* text);
int32_t pdnet_describeinfo(const pdnet_solver* solver, const char* name, const char* field,
                           int64_t size, char* text);

/* ---- Callbacks ----
 * They run on the thread that called the library and must return normally. On the handle that is
 * at work they may call only the functions that take it as const; others give
 * PDNET_INVALID_ARGUMENT. `user` is passed on untouched. A NULL callback removes the one before. */

/* Receives one line of the log, without newline, valid during the call. The parameter "log_level"
 * turns the log on; without a callback it goes to standard error. */
typedef void (*pdnet_log_callback)(void* user, const char* line);
int32_t pdnet_setlog(pdnet_solver* solver, pdnet_log_callback callback, void* user);

/* Called after each interior point iteration, and many times a second during any other long work,
 * files included. gap is the relative duality gap, 1 while unknown. A result other than 0 ends the
 * call with PDNET_INTERRUPTED. */
typedef int32_t (*pdnet_progress_callback)(void* user, int64_t iterations, double seconds,
                                           double gap);
int32_t pdnet_setprogress(pdnet_solver* solver, pdnet_progress_callback callback, void* user);

/* ---- DIMACS files ----
 * The path "-" is standard input or output. With PDNET_FILE_ERROR, errno has the system's reason,
 * or is 0 for a fault in the file's text. On Windows, paths are UTF-8. */

/* Reads a "p min", "p quad", "p asn" or "p max" problem, plain or gzipped, into the handle, and
 * sets the statistics "file_type", "file_nodes" and "file_arcs". A fault in the file gives
 * PDNET_FILE_ERROR or PDNET_OUT_OF_RANGE with the message "FILE:LINE: cause". The problem read
 * before and the last results are dropped, even then. */
int32_t pdnet_readfile(pdnet_solver* solver, const char* path);

/* As pdnet_readfile, from what the file would hold. Messages call it "<text>". This is the way to
 * pose decimals that have more digits than a double. */
int32_t pdnet_readtext(pdnet_solver* solver, const char* text);

/* Copies out the problem that was read, as pdnet or pdnet_real takes it. Any array may be NULL and
 * is then skipped. The first form gives PDNET_OUT_OF_RANGE if an array that is asked for holds a
 * fraction. A "p max" problem has no costs and b = PDNET_INF and -PDNET_INF at its source and sink,
 * as supply_mode=max_flow takes it. */
int32_t pdnet_getproblem(const pdnet_solver* solver, int64_t nn, int64_t na, int32_t* strn,
                         int32_t* endn, int64_t* b, int64_t* c, int64_t* l, int64_t* u);
int32_t pdnet_getproblem_real(const pdnet_solver* solver, int64_t nn, int64_t na, int32_t* strn,
                              int32_t* endn, double* b, double* c, double* l, double* u);

/* Likewise its quadratic costs q [na], which are 0 unless it is a "p quad" problem. */
int32_t pdnet_getquadratic(const pdnet_solver* solver, int64_t na, int64_t* q);
int32_t pdnet_getquadratic_real(const pdnet_solver* solver, int64_t na, double* q);

/* Solves the problem that was read, from its decimals as written, with the codes and results of
 * pdnet. The "objective" of a "p max" problem is the value of the flow. */
int32_t pdnet_solvefile(pdnet_solver* solver);

/* Writes the outcome of the last solve, which must be a pdnet_solvefile that returned 0 or more:
 * "c status NAME", then for an optimum "s COST" and "f TAIL HEAD FLOW" for each arc in input order.
 * Routes follow as lines "c path AMOUNT NODE..." and "c cycle AMOUNT NODE...".
 * A regular file is replaced only once all of it is written. options: PDNET_WRITE_..., or 0. */
int32_t pdnet_writesolution(pdnet_solver* solver, const char* path, int32_t options);

/* Checks a solution file against the problem that was read: bounds, conservation, the stated cost,
 * any potentials, and optimality; or the stated outcome, if it is not an optimum. Returns 0 if all
 * hold, and PDNET_WRONG_SOLUTION with the first fault as the message if not. It runs
 * pdnet_solvefile, whose results stay in the handle. */
int32_t pdnet_checksolution(pdnet_solver* solver, const char* path);

/* NOLINTEND(modernize-*) */

#ifdef __cplusplus
}
#endif

#endif
