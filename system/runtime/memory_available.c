/* Asks the system how much memory this process can still take. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "system/runtime/memory.h"

#define UNLIMITED UINT64_MAX
#define PATH_BYTES 4096

/* The number after `label` on the first line that starts with it. */
static uint64_t number_in_file(const char *path, const char *label, uint64_t otherwise) {
    FILE *file = fopen(path, "re");
    if (!file)
        return otherwise;
    uint64_t number = otherwise;
    char line[256];
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, label, strlen(label)) == 0) {
            char *end = NULL;
            uint64_t parsed = strtoull(line + strlen(label), &end, 10);
            number = end == line + strlen(label) ? otherwise : parsed;
            break;
        }
    }
    fclose(file);
    return number;
}

static uint64_t room_under(uint64_t limit, uint64_t used) {
    return limit == UNLIMITED ? UNLIMITED : limit - min_u64(limit, used);
}

typedef struct CgroupLayout {
    const char *marker; /* in /proc/self/cgroup, just before the group's path */
    const char *root;
    const char *limit_file;
    const char *used_label; /* in memory.stat; the page cache gives way, so it is left out */
} CgroupLayout;

static const CgroupLayout cgroup_layouts[] = {
    {"0::", "/sys/fs/cgroup", "memory.max", "anon "},
    {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss "},
};

/* The tightest of the group and its ancestors. Shortens `group`. */
static uint64_t room_in_cgroup(const CgroupLayout *layout, char *group) {
    uint64_t room = UNLIMITED;
    for (;;) {
        char path[2 * PATH_BYTES];
        snprintf(path, sizeof path, "%s%s/%s", layout->root, group, layout->limit_file);
        uint64_t limit = number_in_file(path, "", UNLIMITED);
        snprintf(path, sizeof path, "%s%s/memory.stat", layout->root, group);
        room = min_u64(room, room_under(limit, number_in_file(path, layout->used_label, 0)));
        char *slash = strrchr(group, '/');
        if (!slash)
            return room;
        *slash = '\0';
    }
}

static uint64_t room_in_cgroups(void) {
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file)
        return UNLIMITED;
    uint64_t room = UNLIMITED;
    char line[PATH_BYTES];
    while (fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        for (size_t i = 0; i < COUNT_OF(cgroup_layouts); i++) {
            const CgroupLayout *layout = &cgroup_layouts[i];
            char *marker = strstr(line, layout->marker);
            if (marker)
                room = min_u64(room, room_in_cgroup(layout, marker + strlen(layout->marker)));
        }
    }
    fclose(file);
    return room;
}

static uint64_t room_in_rlimit(int resource, const char *used_label) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return UNLIMITED;
    uint64_t used = number_in_file("/proc/self/status", used_label, 0) * 1024;
    /* Threads' stacks, the heap and unused ends of mappings count against these limits too. */
    return room_under(limit.rlim_cur, used + ((uint64_t)128 << 20));
}

uint64_t memory_available(void) {
    uint64_t physical = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t room = number_in_file("/proc/meminfo", "MemAvailable:", physical / 1024) * 1024;
    room = min_u64(room, room_in_cgroups());
    room = min_u64(room, room_in_rlimit(RLIMIT_AS, "VmSize:"));
    room = min_u64(room, room_in_rlimit(RLIMIT_DATA, "VmData:"));
    return room / 100 * 85;
}
