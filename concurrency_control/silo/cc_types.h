#pragma once

#include "concurrency_control/optimistic/types.h"
