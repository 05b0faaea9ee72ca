#include "system/runtime/latch.h"

#include <sched.h>

#include "system/runtime/cpu.h"

/* Some microseconds: past that the holder has probably lost its CPU, perhaps to us. */
#define ROUNDS_BEFORE_YIELDING 256

void spin_pause(unsigned *rounds) {
    if (++*rounds < ROUNDS_BEFORE_YIELDING)
        cpu_relax();
    else
        sched_yield();
}

NOINLINE void latch_acquire_contended(Latch *latch) {
    unsigned rounds = 0;
    while (LOAD_RELAXED(&latch->held) || atomic_exchange(&latch->held, 1))
        spin_pause(&rounds);
}

NOINLINE uint64_t word_latch_contended(LatchedWord *word) {
    for (unsigned rounds = 0;; spin_pause(&rounds)) {
        uint64_t value = LOAD_RELAXED(word);
        if (!(value & WORD_LATCH_BIT) &&
            atomic_compare_exchange_strong(word, &value, value | WORD_LATCH_BIT))
            return value;
    }
}
