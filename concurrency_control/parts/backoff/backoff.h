/* For protocols that abort instead of waiting: an immediate retry would meet the same conflict. */
#pragma once

#include "concurrency_control/protocol.h"

/* Call in cc_begin. Sleeps a random time, whose bound doubles with each retry, up to a limit. */
void backoff_before_retry(Txn *txn);
