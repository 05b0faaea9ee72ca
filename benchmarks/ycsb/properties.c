#include "properties.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t\f"
#define NO_BREAK_SPACE "\xc2\xa0"

static char *skip_blanks(char *text) {
    return text + strspn(text, BLANKS);
}

/* Text pasted from a web page has no-break spaces where it shows blanks. */
static char *next_line(TextFile *file) {
    char *line = text_file_next_line(file);
    if (!line)
        return NULL;
    for (char *at = line; (at = strstr(at, NO_BREAK_SPACE));)
        at[0] = at[1] = ' ';
    return skip_blanks(line);
}

/* Lines lie one after another in the file's text, so they can be joined in place. */
static void join_continued_lines(TextFile *file, char *line) {
    for (;;) {
        size_t length = strlen(line);
        size_t backslashes = 0;
        while (backslashes < length && line[length - 1 - backslashes] == '\\')
            backslashes++;
        if (backslashes % 2 == 0)
            return;
        line += length - 1;
        *line = '\0';
        const char *next = next_line(file);
        if (!next)
            return;
        memmove(line, next, strlen(next) + 1);
    }
}

static char *end_of_key(char *key) {
    while (*key && !strchr("=:" BLANKS, *key))
        key += key[0] == '\\' && key[1] ? 2 : 1;
    return key;
}

/* Moves *text past what follows a backslash. Negative if that is malformed. */
static long take_escape(const char **text) {
    static const char letters[] = "tnrf";
    char first = *(*text)++;
    const char *letter = strchr(letters, first);
    if (letter)
        return "\t\n\r\f"[letter - letters];
    if (first != 'u')
        return (unsigned char)first;
    char digits[5] = "";
    for (unsigned i = 0; i < 4; i++) {
        if (!isxdigit((unsigned char)**text))
            return -1;
        digits[i] = *(*text)++;
    }
    long character = strtol(digits, NULL, 16);
    return character < 0x80 ? character : '?';
}

static bool unescape(char *out) {
    for (const char *in = out; *in;) {
        long character = (unsigned char)*in++;
        if (character == '\\' && *in)
            character = take_escape(&in);
        if (character < 0)
            return false;
        *out++ = (char)(isspace((int)character) ? ' ' : iscntrl((int)character) ? '?' : character);
    }
    *out = '\0';
    return true;
}

static void trim_end(char *text) {
    for (char *end = text + strlen(text); end > text && end[-1] == ' ';)
        *--end = '\0';
}

bool properties_next(TextFile *file, Property *property, Error *error) {
    char *key = NULL;
    *property = (Property){0};
    while (!key || *key == '\0') {
        key = next_line(file);
        if (!key)
            return true;
        if (*key == '#' || *key == '!')
            *key = '\0';
        property->line_number = file->line_number;
        join_continued_lines(file, key);
    }
    char *key_end = end_of_key(key);
    char *value = skip_blanks(key_end);
    if (*value == '=' || *value == ':')
        value = skip_blanks(value + 1);
    *key_end = '\0';
    if (!unescape(key) || !unescape(value))
        return text_file_error(file, error,
                               "\\u needs four hexadecimal digits; a backslash is \\\\");
    trim_end(value);
    property->key = key;
    property->value = value;
    return true;
}
