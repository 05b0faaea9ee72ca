/*
 * Lightweight row locks (the paper's section 3.1.1), as a lock manager. CcAccess also has a field
 * `LockEntry *named_reader`.
 */
#pragma once

#include "concurrency_control/parts/strict/lock_manager.h"

/*
 * Call before every wait that could be part of a deadlock, once the wait is visible to others.
 * Searches for one if `suspect`, or if anybody waits for a lock of this transaction.
 */
void row_lock_prepare_to_wait(Txn *txn, bool suspect);
