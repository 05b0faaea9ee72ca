#pragma once

#include "concurrency_control/parts/optimistic/types.h"
