/*
 * A lock manager that prevents deadlocks by age (Rosenkrantz, Stearns and Lewis, 1978). The
 * protocol's cc_types.h defines OLDEST_WAITER_FIRST as 0 or 1, and it defines the function below.
 */
#pragma once

#include "concurrency_control/parts/strict/lock_manager.h"

/*
 * A request cannot be granted yet, and `holder` is another transaction that holds the row;
 * `conflicts` says whether their modes do. Returns false to abort the requester. The row is
 * latched.
 */
bool age_rule_lets_wait(Txn *requester, Txn *holder, bool conflicts);
