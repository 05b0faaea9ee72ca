/* A transaction's priority. Once assigned it never changes, not even for a retry. */
#pragma once

#include "concurrency_control/protocol.h"

/* Does nothing if it has one. For another's, hold the latch of a row where it has an entry. */
void timestamp_assign(Txn *txn);

/* Both must have one. */
static inline bool timestamp_precedes(const Txn *txn, const Txn *other) {
    return LOAD_ACQUIRE(&txn->cc.timestamp) < LOAD_ACQUIRE(&other->cc.timestamp);
}
