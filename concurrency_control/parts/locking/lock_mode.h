#pragma once

#include "system/runtime/base.h"

typedef enum __attribute__((packed)) LockMode {
    LOCK_NONE,
    LOCK_SHARED,
    LOCK_EXCLUSIVE,
} LockMode;

static inline bool lock_modes_conflict(LockMode a, LockMode b) {
    return a == LOCK_EXCLUSIVE || b == LOCK_EXCLUSIVE;
}
