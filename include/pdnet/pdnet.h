/* pdnet: an exact minimum-cost flow solver. */
#ifndef PDNET_PDNET_H
#define PDNET_PDNET_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pdnet_solver pdnet_solver;

#define PDNET_INF INT64_MAX

#define PDNET_OPTIMAL 0
#define PDNET_INFEASIBLE 1
#define PDNET_UNBOUNDED 2
#define PDNET_UNBALANCED 3
#define PDNET_ITERATION_LIMIT 4
#define PDNET_TIME_LIMIT 5
#define PDNET_INTERRUPTED 6
#define PDNET_INVALID_ARGUMENT (-1)
#define PDNET_OUT_OF_RANGE (-2)
#define PDNET_OUT_OF_MEMORY (-3)
#define PDNET_FILE_ERROR (-4)
#define PDNET_NO_RESULT (-5)
#define PDNET_INTERNAL_ERROR (-6)

pdnet_solver* pdnet_create(void);
void pdnet_destroy(pdnet_solver* solver);
const char* pdnet_message(const pdnet_solver* solver);
const char* pdnet_version(void);

int32_t pdnet_setintparm(pdnet_solver* solver, const char* name, int64_t value);
int32_t pdnet_setdblparm(pdnet_solver* solver, const char* name, double value);
int32_t pdnet_setstrparm(pdnet_solver* solver, const char* name, const char* value);

int32_t pdnet(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
              const int32_t* endn, const int64_t* b, const int64_t* c, const int64_t* l,
              const int64_t* u, int64_t* optflo);

int32_t pdnet_getduals(const pdnet_solver* solver, int64_t nn, int64_t* y);
int32_t pdnet_getintinfo(const pdnet_solver* solver, const char* name, int64_t* value);
int32_t pdnet_getdblinfo(const pdnet_solver* solver, const char* name, double* value);

#ifdef __cplusplus
}
#endif

#endif
