#pragma once

#include "system/runtime/setting.h"

typedef struct Tuning {
#define SETTING(field, option, kind, ...) Setting_##kind field;
#include "concurrency_control/tuning.def"
#undef SETTING
} Tuning;
