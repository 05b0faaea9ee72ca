/* TPC-C's twelve consistency conditions (clause 3.3.2), from the tables alone, in linear time. */
#pragma once

#include "system/runtime/error.h"

/* What has been added since the load. */
typedef struct TpccTotals {
    int64_t orders;
    int64_t units; /* of stock ordered */
    int64_t payments;
    int64_t paid;
    int64_t deliveries; /* of single orders */
} TpccTotals;

/* The error names each condition that fails, with the first place where it does. */
bool tpcc_check_consistency(TpccTotals *totals, Error *error);
