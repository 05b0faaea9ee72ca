/* Recycles objects of one size. Any worker may give back what another took. */
#pragma once

#include "system/runtime/base.h"

typedef struct Pool Pool;

/* Its objects are carved, and so last until memory_release_carved. */
Pool *pool_create(size_t object_bytes);
void pool_destroy(Pool *pool);

/* The object's bytes are not set. */
void *pool_take(Pool *pool);
void pool_give(Pool *pool, void *object);
