/* The options of every protocol in the build, from their folders' protocol.def files. */
#pragma once

#include "system/runtime/setting.h"

typedef struct Tuning {
#define SETTING(field, option, kind, ...) Setting_##kind field;
#include "catalog/tuning.def"
#undef SETTING
} Tuning;
