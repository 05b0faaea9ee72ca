/* The keys that last left an ordered table. A row that came and went leaves no other trace. */
#pragma once

#include "storage/schema.h"
#include "system/runtime/latch.h"

typedef struct DeleteTrail {
    Latch latch;
    uint32_t length; /* a power of two */
    _Atomic uint64_t count;
    Key *keys;
} DeleteTrail;

/* Its memory is carved, so there is nothing to close. */
void delete_trail_open(DeleteTrail *trail);

void delete_trail_add(DeleteTrail *trail, Key key);

static inline uint64_t delete_trail_mark(const DeleteTrail *trail) {
    return atomic_load(&trail->count);
}

/* Whether such a key was added since the mark. Also true if the trail no longer goes back that far.
 */
bool delete_trail_crosses(DeleteTrail *trail, uint64_t mark, Key low, Key high);
