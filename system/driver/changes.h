/* Tuning options that take new values at set times of the window. */
#pragma once

#include "system/driver/options.h"

#define MAX_CHANGES 32

typedef struct TimedChange {
    Nanos after; /* the window's opening */
    OptionId option;
    Phrase value;
} TimedChange;

/* In order of time; those of one time, as they were added. All zeroes is an empty list. */
typedef struct Changes {
    TimedChange items[MAX_CHANGES];
    unsigned count;
} Changes;

/* False if the option cannot change during a run, or does not take the value. */
bool changes_add(Changes *changes, Nanos after, const char *option, const char *value,
                 Error *error);

/* Adds those of --change. The settings must be resolved. */
bool changes_add_given(Changes *changes, const Settings *settings, Error *error);

void change_apply(const TimedChange *change, Settings *settings);
