#include "system/driver/results_file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/driver/files.h"
#include "system/driver/value.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define UNTOUCHED "; it was left as it is"

enum {
    HEAD_BYTES = 16384
};

/* How the file's present text goes on. */
typedef struct Ending {
    off_t size;
    bool needs_header;
    const char *separator; /* what its last line lacks */
    const char *line_end;
} Ending;

static bool fail(const char *path, Error *error) {
    return error_set(error, "--csv: cannot write %s: %s", path, strerror(errno));
}

bool results_file_is_stdout(const char *path) {
    return strcmp(path, "-") == 0 || files_are_same(path, "/proc/self/fd/1");
}

static size_t name_length(const char *name) {
    return strcspn(name, ",\n");
}

/* NULL after a header's last. */
static const char *next_name(const char *name) {
    const char *end = name + name_length(name);
    return *end == ',' ? end + 1 : NULL;
}

static bool are_same_name(const char *first, const char *second) {
    size_t length = name_length(first);
    return length == name_length(second) && memcmp(first, second, length) == 0;
}

static Phrase show_name(const char *name) {
    return name ? phrase_of("'%.*s'", (int)min_u64(name_length(name), 60), name)
                : phrase_of("nothing");
}

static bool explain_difference(const char *path, const char *line, const Csv *header,
                               Error *error) {
    if (!strchr(line, ',') && strpbrk(line, ";\t"))
        return error_set(error,
                         "--csv: %s separates its columns with %s, not commas" UNTOUCHED
                         ". Save it with commas, or name a new file",
                         path, strchr(line, ';') ? "semicolons" : "tabs");
    unsigned column = 1;
    const char *ours = header->text;
    const char *theirs = line;
    for (; ours && theirs && are_same_name(ours, theirs); column++) {
        ours = next_name(ours);
        theirs = next_name(theirs);
    }
    return error_set(error,
                     "--csv: the header of %s has %s at column %u, where this rundb's has "
                     "%s" UNTOUCHED ". Name a new file",
                     path, show_name(theirs).text, column, show_name(ours).text);
}

/* Spreadsheets and R may quote every name. None of ours needs it. */
static void remove_quotes(char *line) {
    char *out = line;
    for (; *line; line++) {
        if (*line != '"')
            *out++ = *line;
    }
    *out = '\0';
}

/* `head` is the start of the file, with a zero byte after `length`. */
static bool check_head(const char *path, char *head, size_t length, const Csv *header,
                       Ending *ending, Error *error) {
    if (strcspn(head, "\r\n") == strlen(head) && strlen(head) < length)
        return error_set(error,
                         "--csv: %s is UTF-16, or is not text" UNTOUCHED
                         ". Save it as UTF-8, or name a new file",
                         path);
    if (strncmp(head, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0)
        head += strlen(BYTE_ORDER_MARK);
    ending->needs_header = *head == '\0';
    if (ending->needs_header)
        return true;
    char *end = head + strcspn(head, "\r\n");
    if (end[0] == '\r' && end[1] != '\n' && end[1] != '\0')
        return error_set(error,
                         "--csv: %s ends its lines with CR alone" UNTOUCHED
                         ". Save it with LF or CRLF, or name a new file",
                         path);
    ending->line_end = *end == '\r' ? "\r\n" : "\n";
    *end = '\0';
    remove_quotes(head);
    if (strlen(head) != header->length - 1 || memcmp(head, header->text, header->length - 1) != 0)
        return explain_difference(path, head, header, error);
    return true;
}

/* Locks the file until it is closed. */
static bool inspect(int file, const char *path, const Csv *header, Ending *ending, Error *error) {
    *ending = (Ending){.separator = "", .line_end = "\n"};
    if (flock(file, LOCK_EX) != 0 && errno != ENOLCK && errno != ENOSYS && errno != EOPNOTSUPP)
        return fail(path, error);
    char head[HEAD_BYTES];
    char last = '\n';
    ending->size = lseek(file, 0, SEEK_END);
    ssize_t length = pread(file, head, sizeof head - 1, 0);
    if (ending->size < 0 || length < 0 ||
        (ending->size > 0 && pread(file, &last, 1, ending->size - 1) < 0))
        return fail(path, error);
    head[length] = '\0';
    if (!check_head(path, head, (size_t)length, header, ending, error))
        return false;
    if (last != '\n' && !ending->needs_header)
        ending->separator = last == '\r' ? "\n" : ending->line_end;
    return true;
}

static bool check_new_file(const char *path, Error *error) {
    struct stat link;
    if (lstat(path, &link) == 0 && S_ISLNK(link.st_mode))
        return error_set(error, "--csv: %s is a link to a file that does not exist", path);
    if (path[strlen(path) - 1] == '/')
        return error_set(error, "--csv: %s names a folder, not a file", path);
    return files_can_create_in(files_parent(path).text) || fail(path, error);
}

/* Opening a pipe just to test it would give its reader an end of file. */
static bool is_stream(const struct stat *status) {
    return S_ISFIFO(status->st_mode) || S_ISCHR(status->st_mode);
}

bool results_file_check(const char *path, const Csv *header, Error *error) {
    if (results_file_is_stdout(path))
        return true;
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT ? check_new_file(path, error) : fail(path, error);
    if (is_stream(&status))
        return access(path, W_OK) == 0 || fail(path, error);
    if (!S_ISREG(status.st_mode))
        return error_set(error, "--csv: %s is %s", path,
                         S_ISDIR(status.st_mode) ? "a folder, not a file" : "not a file or a pipe");
    int file = open(path, O_RDWR | O_APPEND | O_CLOEXEC);
    if (file < 0)
        return fail(path, error);
    Ending ending;
    bool fits = inspect(file, path, header, &ending, error);
    close(file);
    return fits;
}

static bool write_lines(int file, const Ending *ending, const Csv *header, const Csv *row) {
    return files_write(file, ending->separator, strlen(ending->separator)) &&
           (!ending->needs_header || files_write(file, header->text, header->length)) &&
           files_write(file, row->text, row->length - 1) &&
           files_write(file, ending->line_end, strlen(ending->line_end));
}

static bool write_stream(int file, const Csv *header, const Csv *row) {
    return files_write(file, header->text, header->length) &&
           files_write(file, row->text, row->length);
}

static bool append_locked(int file, const char *path, const Csv *header, const Csv *row,
                          Error *error) {
    Ending ending;
    if (!inspect(file, path, header, &ending, error))
        return false;
    /* Some file systems report a full disk only at the sync. */
    if (write_lines(file, &ending, header, row) && (fdatasync(file) == 0 || errno == EINVAL))
        return true;
    fail(path, error);
    if (ftruncate(file, ending.size) != 0)
        error_set(error, "--csv: cannot write %s, nor remove the part of a row at its end: %s",
                  path, strerror(errno));
    return false;
}

bool results_file_append(const char *path, const Csv *header, const Csv *row, Error *error) {
    if (results_file_is_stdout(path))
        return write_stream(STDOUT_FILENO, header, row) || fail("standard output", error);
    struct stat status;
    if (stat(path, &status) == 0 && is_stream(&status)) {
        int stream = open(path, O_WRONLY | O_CLOEXEC);
        return (stream >= 0 && files_close(stream, write_stream(stream, header, row))) ||
               fail(path, error);
    }
    int file = open(path, O_RDWR | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return fail(path, error);
    bool appended = append_locked(file, path, header, row, error);
    close(file);
    return appended;
}
