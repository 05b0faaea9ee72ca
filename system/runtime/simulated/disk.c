/* Files in memory. Only a sync takes time. */
#include "system/runtime/disk.h"

#include <stdio.h>
#include <string.h>

#include "system/runtime/buffer.h"
#include "system/runtime/memory.h"
#include "system/runtime/random.h"
#include "system/runtime/simulated/simulation.h"

/* Far below a real sector, so that even a small run's frames get torn. */
#define TORN_PIECE_BYTES 64

struct DiskFile {
    DiskFile *older;
    Buffer contents;
    size_t durable_bytes;
    char path[4096];
};

static DiskFile *files;
static bool power_is_cut;
static uint64_t operations_until_cut;
static Random tearing;

static DiskFile *find(const char *folder, const char *name) {
    char path[sizeof files->path];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    DiskFile *file = files;
    while (file && strcmp(file->path, path) != 0)
        file = file->older;
    return file;
}

static void tear(DiskFile *file, Random *random) {
    size_t size = file->contents.size;
    uint64_t fate = random_below(random, 4);
    if (fate < 2)
        size = fate ? random_between(random, file->durable_bytes, size) : file->durable_bytes;
    for (size_t at = file->durable_bytes; fate == 2 && at < size; at += TORN_PIECE_BYTES) {
        if (random_chance(random, 0.3))
            memset(file->contents.bytes + at, (int)random_below(random, 2) * 0xa5,
                   min_u64(TORN_PIECE_BYTES, size - at));
    }
    memory_charge((int64_t)size - (int64_t)file->contents.size);
    file->contents.size = size;
}

static bool has_power(const DiskFile *file, Error *error) {
    if (operations_until_cut && simulation_cost(COST_SYNC) && --operations_until_cut == 0) {
        power_is_cut = true;
        for (DiskFile *torn = files; torn; torn = torn->older)
            tear(torn, &tearing);
    }
    return !power_is_cut || error_set(error, "cannot reach %s: " SIMULATED_POWER_CUT, file->path);
}

bool disk_exists(const char *folder, const char *name) {
    return find(folder, name);
}

DiskFile *disk_create(const char *folder, const char *name, Error *error) {
    if (find(folder, name)) {
        error_set(error, "cannot create %s/%s: it exists", folder, name);
        return NULL;
    }
    DiskFile *file = memory_allocate(sizeof *file);
    snprintf(file->path, sizeof file->path, "%s/%s", folder, name);
    file->older = files;
    files = file;
    return file;
}

void disk_close(UNUSED DiskFile *file) {
}

bool disk_append(DiskFile *file, const void *bytes, size_t count, Error *error) {
    if (!has_power(file, error))
        return false;
    buffer_append(&file->contents, bytes, count);
    memory_charge((int64_t)count);
    return true;
}

bool disk_sync(DiskFile *file, Error *error) {
    size_t size = file->contents.size;
    simulation_sleep(simulation_cost(COST_SYNC));
    if (!has_power(file, error))
        return false;
    file->durable_bytes = max_u64(file->durable_bytes, size);
    return true;
}

bool disk_read(DiskFile *file, uint64_t offset, void *bytes, size_t count, Error *error) {
    if (!has_power(file, error))
        return false;
    memcpy(bytes, file->contents.bytes + offset, count);
    return true;
}

bool disk_view_open(const char *folder, const char *name, DiskView *view, Error *error) {
    const DiskFile *file = find(folder, name);
    *view = file ? (DiskView){file->contents.bytes, file->contents.size} : (DiskView){0};
    return file || error_set(error, "cannot open %s/%s: there is no such file", folder, name);
}

void disk_view_close(DiskView *view) {
    *view = (DiskView){0};
}

void simulation_plan_power_cut(uint64_t nth, uint64_t seed) {
    operations_until_cut = nth;
    tearing = random_stream(seed, 0);
}

bool simulation_power_is_cut(void) {
    return power_is_cut;
}

void simulation_wipe_disk(void) {
    while (files) {
        DiskFile *file = files;
        files = file->older;
        memory_charge(-(int64_t)file->contents.size);
        buffer_free(&file->contents);
        memory_free(file);
    }
    power_is_cut = false;
}
