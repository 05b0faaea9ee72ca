/* The measured part of a run. */
#pragma once

#include "system/runtime/clock.h"

/* What happens in [opens, closes) is measured. An interruption moves `closes` earlier. */
typedef struct Window {
    OWN_CACHE_LINE Nanos opens;
    _Atomic Nanos closes;
} Window;

static inline bool window_holds(const Window *window, Nanos moment) {
    return moment >= window->opens && moment < LOAD_RELAXED(&window->closes);
}
