#include "concurrency_control/parts/backoff/backoff.h"

#define FIRST_BOUND MICROSECOND

/*
 * Pauses shorter than the rivals' attempts would not keep them apart: readers that go on to write
 * could then abort each other for ever. Every client counts, as the chance of having a row to
 * oneself falls exponentially with the attempts that overlap.
 */
static Nanos longest_bound(const Txn *txn, Nanos now) {
    Nanos last_attempt = txn->retries > 1 ? now - txn->backoff_end : 0;
    return max_u64(engine_settings.tuning.backoff, last_attempt * engine_settings.clients);
}

void backoff_before_retry(Txn *txn) {
    if (LIKELY(txn->retries == 0) || !engine_settings.tuning.backoff)
        return;
    Nanos bound =
        min_u64(FIRST_BOUND << min_u64(txn->retries - 1, 40), longest_bound(txn, clock_now()));
    uint64_t draw = mix_u64((uint64_t)txn->client << 32 | attempt_number(txn));
    attempt_sleep(txn, scale_u64(draw, bound));
    txn->backoff_end = clock_recent();
}
