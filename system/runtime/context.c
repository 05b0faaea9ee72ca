#include "system/runtime/context.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "system/runtime/error.h"
#include "system/runtime/memory.h"

#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
#define WITH_ASAN
#include <sanitizer/asan_interface.h>
#endif
#if UNDER_TSAN
#include <sanitizer/tsan_interface.h>
#endif

#if defined(WITH_ASAN) || UNDER_TSAN
#define STACK_BYTES ((size_t)CLIENT_STACK_BYTES * 4) /* for red zones and the reports */
#else
#define STACK_BYTES ((size_t)CLIENT_STACK_BYTES)
#endif
#define STACK_COLOURS 32

/*
 * context_jump saves the callee-saved registers on the stack and loads another stack's. A new
 * stack is prepared so that the jump lands in context_launch, which calls a function in one saved
 * register with the argument in another.
 */
void context_jump(void **save, void *load);
void context_launch(void);

#if defined(__x86_64__)
enum {
    FRAME_WORDS = 7,
    FUNCTION_WORD = 3,
    ARGUMENT_WORD = 4,
    RETURN_WORD = 6
};
__asm__(".pushsection .text\n"
        ".globl context_jump, context_launch\n"
        ".type context_jump, @function\n"
        "context_jump:\n"
        "  push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15\n"
        "  mov %rsp, (%rdi); mov %rsi, %rsp\n"
        "  pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp\n"
        "  ret\n"
        ".size context_jump, .-context_jump\n"
        "context_launch:\n"
        "  .cfi_startproc; .cfi_undefined rip\n"
        "  mov %rbx, %rdi; call *%r12; ud2\n"
        "  .cfi_endproc\n"
        ".popsection\n");
#elif defined(__aarch64__)
enum {
    FRAME_WORDS = 20,
    FUNCTION_WORD = 0,
    ARGUMENT_WORD = 1,
    RETURN_WORD = 11
};
__asm__(".pushsection .text\n"
        ".globl context_jump, context_launch\n"
        ".balign 4\n"
        "context_jump:\n"
        "  stp x19, x20, [sp, #-160]!; stp x21, x22, [sp, #16]; stp x23, x24, [sp, #32]\n"
        "  stp x25, x26, [sp, #48]; stp x27, x28, [sp, #64]; stp x29, x30, [sp, #80]\n"
        "  stp d8, d9, [sp, #96]; stp d10, d11, [sp, #112]\n"
        "  stp d12, d13, [sp, #128]; stp d14, d15, [sp, #144]\n"
        "  mov x2, sp; str x2, [x0]; mov sp, x1\n"
        "  ldp d14, d15, [sp, #144]; ldp d12, d13, [sp, #128]\n"
        "  ldp d10, d11, [sp, #112]; ldp d8, d9, [sp, #96]\n"
        "  ldp x29, x30, [sp, #80]; ldp x27, x28, [sp, #64]; ldp x25, x26, [sp, #48]\n"
        "  ldp x23, x24, [sp, #32]; ldp x21, x22, [sp, #16]; ldp x19, x20, [sp], #160\n"
        "  ret\n"
        "context_launch:\n"
        "  mov x0, x20; blr x19; brk #0\n"
        ".popsection\n");
#else
#error "HotRow's fibers need x86-64 or AArch64"
#endif

static size_t guard_bytes(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

void context_adopt_thread(Context *context) {
    *context = (Context){0};
#ifdef WITH_ASAN
    pthread_attr_t attributes;
    pthread_getattr_np(pthread_self(), &attributes);
    pthread_attr_getstack(&attributes, (void **)&context->stack, &context->stack_bytes);
    pthread_attr_destroy(&attributes);
#endif
#if UNDER_TSAN
    context->sanitizer_state = __tsan_get_current_fiber();
#endif
}

static void start(Context *context) {
#ifdef WITH_ASAN
    __sanitizer_finish_switch_fiber(NULL, NULL, NULL);
#endif
    context->entry(context->argument);
}

/* Only between tiny runs. Each holds the next in its lowest word. */
static char *spare_stacks;

static char *obtain_stack(void) {
    char *spare = spare_stacks;
    if (spare) {
        spare_stacks = *(char **)spare;
        return spare;
    }
    char *mapping = mmap(NULL, guard_bytes() + STACK_BYTES, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (mapping == MAP_FAILED || mprotect(mapping, guard_bytes(), PROT_NONE) != 0)
        error_fatal("no room for another client's stack: %s", strerror(errno));
    return mapping + guard_bytes();
}

static void release_stack(char *stack) {
    if (memory_runs_are_tiny()) {
        *(char **)stack = spare_stacks;
        spare_stacks = stack;
    } else {
        munmap(stack - guard_bytes(), guard_bytes() + STACK_BYTES);
    }
}

void context_create(Context *context, unsigned colour, void (*entry)(void *), void *argument) {
    *context = (Context){
        .stack = obtain_stack(), .stack_bytes = STACK_BYTES, .entry = entry, .argument = argument};

    char *top = context->stack + STACK_BYTES - (size_t)(colour % STACK_COLOURS + 1) * 64;
    uintptr_t *frame = (uintptr_t *)top - FRAME_WORDS;
    frame[FUNCTION_WORD] = (uintptr_t)start;
    frame[ARGUMENT_WORD] = (uintptr_t)context;
    frame[RETURN_WORD] = (uintptr_t)context_launch;
    context->stack_pointer = frame;
#if UNDER_TSAN
    context->sanitizer_state = __tsan_create_fiber(0);
#endif
}

void context_destroy(Context *context) {
#ifdef WITH_ASAN
    ASAN_UNPOISON_MEMORY_REGION(context->stack, context->stack_bytes);
#endif
#if UNDER_TSAN
    __tsan_destroy_fiber(context->sanitizer_state);
#endif
    release_stack(context->stack);
}

static inline void jump(Context *from, Context *to, UNUSED bool will_resume) {
    void *target = to->stack_pointer;
#ifdef WITH_ASAN
    __sanitizer_start_switch_fiber(will_resume ? &from->sanitizer_state : NULL, to->stack,
                                   to->stack_bytes);
#endif
#if UNDER_TSAN
    __tsan_switch_to_fiber(to->sanitizer_state, 0);
#endif
    context_jump(&from->stack_pointer, target);
#ifdef WITH_ASAN
    __sanitizer_finish_switch_fiber(from->sanitizer_state, NULL, NULL);
#endif
}

void context_switch(Context *from, Context *to) {
    jump(from, to, true);
}

void context_leave(Context *from, Context *to) {
    jump(from, to, false);
}
