/* A stack and the registers saved on it: the machine-dependent part of a fiber. */
#pragma once

#include "system/runtime/base.h"

typedef struct Context {
    void *stack_pointer;
    char *stack;
    size_t stack_bytes;
    void *sanitizer_state;
    void (*entry)(void *);
    void *argument;
} Context;

/* Describes the calling thread, so that a fiber can switch back to it. */
void context_adopt_thread(Context *context);

/* `entry` must end in context_leave. `colour` staggers the stacks across the cache's sets. */
void context_create(Context *context, unsigned colour, void (*entry)(void *), void *argument);
void context_destroy(Context *context);

void context_switch(Context *from, Context *to);

/* Switches for the last time. */
void context_leave(Context *from, Context *to);
