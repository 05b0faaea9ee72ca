#pragma once

#include "concurrency_control/optimistic/types.h"

#define CC_READS_LEAVE_NO_MARK 1
