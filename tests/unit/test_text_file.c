#include <string.h>

#include "system/runtime/text_file.h"
#include "tests/support/testing.h"

#define BYTES(literal) literal, sizeof(literal) - 1

/* `lines` ends each line with a bar. */
static void expect_lines(const char *bytes, size_t length, const char *lines) {
    Error error;
    TextFile file;
    assert_true(text_file_from_bytes(&file, "sample", bytes, length, &error));
    unsigned number = 0;
    for (const char *line; (line = text_file_next_line(&file)); lines += strlen(line) + 1) {
        assert_int_equal(strlen(line), strcspn(lines, "|"));
        assert_int_equal(strncmp(line, lines, strlen(line)), 0);
        assert_int_equal(file.line_number, ++number);
    }
    assert_string_equal(lines, "");
    text_file_close(&file);
}

static void expect_refusal_on_line_two(const char *bytes, size_t length) {
    Error error;
    TextFile file;
    assert_false(text_file_from_bytes(&file, "sample", bytes, length, &error));
    assert_non_null(strstr(error.text, "sample, line 2: not UTF-8"));
}

static void every_line_ending_counts_once(UNUSED void **state) {
    expect_lines(BYTES("a\nb\r\nc\r\rd"), "a|b|c||d|");
    expect_lines(BYTES("\n\r\n"), "||");
    expect_lines(BYTES(""), "");
}

static void every_encoding_gives_utf8(UNUSED void **state) {
    const char *lines = "xµ|€\U0001f525|";
    expect_lines(BYTES("xµ\n€\U0001f525"), lines);
    expect_lines(BYTES("\xef\xbb\xbfxµ\n€\U0001f525"), lines);
    expect_lines(BYTES("\xff\xfex\0\xb5\0\r\0\n\0\xac\x20\x3d\xd8\x25\xdd"), lines);
    expect_lines(BYTES("x\0\xb5\0\n\0\xac\x20\x3d\xd8\x25\xdd"), lines);
    expect_lines(BYTES("\xfe\xff\0x\0\xb5\0\n\x20\xac\xd8\x3d\xdd\x25"), lines);
    expect_lines(BYTES("\0x\0\xb5\0\n\x20\xac\xd8\x3d\xdd\x25"), lines);
}

static void other_bytes_are_refused(UNUSED void **state) {
    expect_refusal_on_line_two(BYTES("x\n5\xb5s"));
    expect_refusal_on_line_two(BYTES("x\n\xe2\x82"));
    expect_refusal_on_line_two(BYTES("x\n\xc0\x8a"));
    expect_refusal_on_line_two(BYTES("x\ny\0z"));
    expect_refusal_on_line_two(BYTES("x\0\n\0y"));
    expect_refusal_on_line_two(BYTES("x\0\n\0\x3d\xd8y\0"));
    expect_refusal_on_line_two(BYTES("x\0\n\0\x25\xdd"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_line_ending_counts_once),
        cmocka_unit_test(every_encoding_gives_utf8),
        cmocka_unit_test(other_bytes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
