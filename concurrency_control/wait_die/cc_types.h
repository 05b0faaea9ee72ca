#pragma once

#include "concurrency_control/parts/age_locks/types.h"

#define OLDEST_WAITER_FIRST 0
