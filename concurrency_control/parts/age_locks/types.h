/* cc_types.h for the protocols over age_lock.h. */
#pragma once

#include "concurrency_control/parts/locking/lock_mode.h"
#include "system/runtime/latch.h"
#include "system/runtime/list.h"

typedef struct CcRow {
    LatchedWord word; /* zero, its only holder's Access, or its queue */
} CcRow;

/* The one request that a transaction can be waiting with. */
typedef struct CcTxn {
    Link link;
    Access *access;
    LockMode mode;
    _Atomic bool granted;
} CcTxn;

typedef struct CcAccess {
    LockMode held;
    void *before;
    Txn *txn;
    Link link; /* among the row's holders, while it has a queue */
} CcAccess;
