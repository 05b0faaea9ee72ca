/* Lets exploration switch threads before every atomic operation. Included by base.h. */
#pragma once

extern bool simulation_stalls;
void simulation_maybe_stall(void);

static inline void simulation_switch_point(void) {
    if (UNLIKELY(simulation_stalls))
        simulation_maybe_stall();
}

#define MAY_SWITCH(operation) (simulation_switch_point(), operation)

#undef atomic_load
#undef atomic_store
#undef atomic_exchange
#undef atomic_fetch_add
#undef atomic_fetch_sub
#undef atomic_fetch_or
#undef atomic_fetch_and
#undef atomic_compare_exchange_strong
#undef atomic_compare_exchange_weak

#define atomic_load(...) MAY_SWITCH(atomic_load_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_store(...) MAY_SWITCH(atomic_store_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_exchange(...) MAY_SWITCH(atomic_exchange_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_fetch_add(...)                                                                      \
    MAY_SWITCH(atomic_fetch_add_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_fetch_sub(...)                                                                      \
    MAY_SWITCH(atomic_fetch_sub_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_fetch_or(...) MAY_SWITCH(atomic_fetch_or_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_fetch_and(...)                                                                      \
    MAY_SWITCH(atomic_fetch_and_explicit(__VA_ARGS__, memory_order_seq_cst))
#define atomic_compare_exchange_strong(...)                                                        \
    MAY_SWITCH(atomic_compare_exchange_strong_explicit(__VA_ARGS__, memory_order_seq_cst,          \
                                                       memory_order_seq_cst))

/* A weak one may fail for no reason on some CPUs, which would change the schedule. */
#define atomic_compare_exchange_weak atomic_compare_exchange_strong
