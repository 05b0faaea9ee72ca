#include "concurrency_control/backoff.h"

#define FIRST_BOUND MICROSECOND

void backoff_before_retry(Txn *txn) {
    if (LIKELY(txn->retries == 0) || !engine_settings.tuning.backoff)
        return;
    Nanos bound =
        min_u64(FIRST_BOUND << min_u64(txn->retries - 1, 40), engine_settings.tuning.backoff);
    uint64_t draw = mix_u64((uint64_t)txn->client << 32 | attempt_number(txn));
    attempt_sleep(txn, scale_u64(draw, bound));
}
