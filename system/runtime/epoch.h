/* Puts work off until everybody who might still see an object has finished. */
#pragma once

#include "system/runtime/base.h"

typedef uint8_t EpochPass;

/* After runtime_init. epoch_close drops the work that is still waiting. */
void epoch_open(void);
void epoch_close(void);

/* A fiber may park between the two. */
EpochPass epoch_enter(void);
void epoch_leave(EpochPass pass);

/* `work` runs on this worker, within some later epoch_leave, once all who are inside have left. */
void epoch_defer(void (*work)(void *owner, void *object), void *owner, void *object);
