/* cc_types.h for the protocols over optimistic.h. */
#pragma once

#include "system/runtime/base.h"

#define CC_VALIDATES_RANGES 1
#define CC_KEEPS_ROW_TICKETS 1

#define WORD_LOCKED ((uint64_t)1)

typedef struct CcRow {
    _Atomic uint64_t word; /* WORD_LOCKED, and above it the protocol's version */
} CcRow;

typedef struct CcTxn {
    uint64_t commit_word; /* set by validation: the word of every row that it writes */
} CcTxn;

typedef struct CcAccess {
    void *image;   /* private */
    uint64_t seen; /* the row's word when it was copied; for a written row, when it was locked */
    unsigned statement; /* that copied it */
    bool was_present;
    bool is_locked;
} CcAccess;
