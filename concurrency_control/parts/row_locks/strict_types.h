/* The rest of cc_types.h for strict two-phase locking over lightweight row locks. */
#pragma once

#include "concurrency_control/parts/row_locks/types.h"

#define HAS_GROUPS 0

typedef char HotState;

typedef struct CcTxn {
    Locker locker;
    ReadView view;
} CcTxn;

typedef struct CcAccess {
    LockMode held;
    void *before;
    LockEntry *named_reader;
} CcAccess;
