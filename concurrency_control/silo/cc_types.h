#pragma once

#include "concurrency_control/parts/optimistic/types.h"

#define CC_READS_LEAVE_NO_MARK 1
