#include "tests/support/testing.h"

#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "storage/heap.h"
#include "system/runtime/memory.h"

#define STRIDE 64

static Heap heap;

static void open_array(uint64_t memory, uint64_t rows) {
    runtime_init(1);
    memory_set_limit(memory);
    heap_open(&heap, STRIDE, rows);
}

/* In a child, since the refusal ends the process. */
static void assert_refused(uint64_t memory, uint64_t rows) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        dup2(ends[1], STDERR_FILENO);
        open_array(memory, rows);
        _exit(0);
    }
    close(ends[1]);
    char message[256] = "";
    assert_true(read(ends[0], message, sizeof message - 1) >= 0);
    close(ends[0]);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) == 1);
    assert_non_null(strstr(message, "a table has outgrown"));
}

static void an_array_may_fill_the_directory_and_no_more(UNUSED void **state) {
    const uint64_t memory = (uint64_t)1 << 20;
    open_array(memory, 0);
    uint64_t most_rows = (uint64_t)(heap.chunk_limit - 1) << heap.chunk_shift;
    heap_close(&heap);
    runtime_close();
    assert_refused(memory, most_rows + 1);
    open_array(memory, most_rows);
    assert_ptr_equal(heap_row(&heap, heap_end_number(&heap) - 1),
                     heap_array_row(&heap, most_rows - 1));
    heap_close(&heap);
    runtime_close();
}

static void an_array_may_not_outgrow_the_row_numbers(UNUSED void **state) {
    const uint64_t ample = (uint64_t)1 << 60;
    assert_refused(ample, UINT32_MAX);
    assert_refused(ample, (uint64_t)1 << 44); /* its chunks count 0 in 32 bits */
    assert_refused(ample, UINT64_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_may_fill_the_directory_and_no_more),
        cmocka_unit_test(an_array_may_not_outgrow_the_row_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
