#pragma once

#include "system/runtime/latch.h"
#include "system/runtime/list.h"

#define CC_KEEPS_ROW_TICKETS 1

/* Smaller is older, and older wins. */
typedef uint64_t Timestamp;
#define NO_TIMESTAMP ((Timestamp)0)

typedef struct CcRow {
    LatchedWord word; /* see row_word.h */
} CcRow;

typedef struct CcTxn {
    _Atomic Timestamp timestamp;
    _Atomic Ticket inherited; /* raised by whoever grants or unblocks one of its entries */
    Nanos started;
    Link page_link; /* see innodb_work.h */
} CcTxn;

typedef enum Place {
    PLACE_OUTSIDE,
    PLACE_WAITING,
    PLACE_LISTED
} Place;
typedef enum Hold {
    HOLD_NONE,
    HOLD_READ,
    HOLD_OWNED,
    HOLD_RETIRED
} Hold;

/* An attempt's entry in a row's lists. */
typedef struct CcAccess {
    Txn *txn;
    void *image; /* private: the row as this attempt read or left it */
    /* Under the row's latch. */
    Link link; /* among the entries, or the waiters */
    Link writer_link;
    uint8_t place; /* a Place */
    bool writes;
    bool blocked; /* an entry before it conflicts with it */
    _Atomic bool granted;
    /* The attempt's own. It goes on believing `hold` after an eviction, as it is then aborted. */
    uint8_t hold; /* a Hold */
    bool deletes;
} CcAccess;

typedef CcAccess Entry;
