/* Undo for protocols that write in place. Their CcAccess has a field `void *before`. */
#pragma once

#include "concurrency_control/protocol.h"

/* Keeps the image from before the attempt's first write, and returns the row's own to change. */
static inline void *undo_prepare_write(Txn *txn, Access *access) {
    if (!access->cc.before) {
        access->cc.before = access_new_image(txn, access);
        image_copy(access->table, access->cc.before, access_image(access));
    }
    return access_image(access);
}

/* Does nothing if there is nothing, or no longer anything, to undo. */
static inline void undo_write(Access *access) {
    if (access->cc.before)
        image_copy(access->table, access_image(access), access->cc.before);
    access->cc.before = NULL;
}

static inline void undo_all_writes(Txn *txn) {
    for (Access *access = txn->accesses; access; access = access->older)
        undo_write(access);
}
