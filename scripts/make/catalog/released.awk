# All that keeps a protocol or a workload written for version 0.1 building: its rows in the four
# central .def files, and the paths that its headers had. A user's copy of such a file may still
# list all that came with that version, so rows for what now has a folder's own .def are passed over.

function has_own_file(key) {
    return (key in file_of) && file_of[key] ~ /\/(protocol|workload)\.def$/
}

function take_released_protocol(    folders, count, i, folder) {
    expect(4, "PROTOCOL(CC_ALG, \"name\", \"folders\", \"summary\")")
    count = split(text_of(3) " backoff", folders, " ")
    if (("protocol " text_of(2)) in folder_of &&
        folder_of["protocol " text_of(2)] == "concurrency_control/" folders[1])
        return
    for (i = 1; i <= count; i++) {
        folder = "concurrency_control/" folders[i]
        if (!has_folder(folder))
            folder = "concurrency_control/parts/" folders[i]
        if (!has_folder(folder))
            fail("concurrency_control has no folder " folders[i])
        if (i == 1)
            new_owner("protocol", text_of(2), argument[1], folder)
        else
            parts[owner] = parts[owner] ":" folder
    }
    parts[owner] = parts[owner] ":concurrency_control"
    file_of[owner] = "concurrency_control/tuning.def"
    summary[owner] = argument[4]
}

# Its sources may lie anywhere in benchmarks/, and only they say what --workload calls it.
function take_released_workload() {
    expect(1, "WORKLOAD(name)")
    if (!has_own_file("workload " argument[1]))
        new_owner("workload", argument[1], argument[1], "")
}

# A row for one of our options adds only the users that have no folder's own .def.
function take_released_setting(layer,    declaration, users, count, i, key) {
    expect(8, "SETTING(field, \"name\", KIND, \"default\", \"least\", \"most\", \"users\", \"help\")")
    declaration = declare(layer, argument[8])
    count = split(text_of(7), users, " ")
    if (count == 0)
        users[++count] = ""
    for (i = 1; i <= count; i++) {
        key = layer " " users[i]
        if (has_own_file(key) && origin[text_of(2)] != where)
            continue
        claim(key, text_of(2), declaration)
        explored[key, text_of(2)] = usual_values[text_of(2)]
        if (text_of(2) in ever_changeable)
            changeable[key, text_of(2)] = 1
    }
}

function take_released(row) {
    if (row == "PROTOCOL")
        take_released_protocol()
    else if (row == "WORKLOAD")
        take_released_workload()
    else if (row == "SETTING")
        take_released_setting(FILENAME ~ /^conc/ ? "protocol" : "workload")
    else
        fail("this file has no row " row)
}

function forward(base, folder, names,    headers, count, i, old) {
    count = split(names, headers, " ")
    for (i = 1; i <= count; i++) {
        old = out "/" base headers[i] ".h"
        system("mkdir -p \"$(dirname " old ")\"")
        print "#include \"" base folder headers[i] ".h\"" >old
        close(old)
    }
}

function write_released_headers() {
    forward("benchmarks/", "parts/", "zipf")
    forward("concurrency_control/", "engine/", "attempt breakdown engine lookup tuning")
    forward("concurrency_control/", "parts/backoff/", "backoff")
    forward("concurrency_control/", "parts/", \
        "age_locks/age_lock age_locks/types locking/deadlock locking/in_place locking/lock_mode " \
        "optimistic/optimistic optimistic/types row_locks/hot_policy row_locks/hot_rows " \
        "row_locks/lock_queue row_locks/row_lock row_locks/strict_types row_locks/types " \
        "snapshots/snapshots strict/lock_manager")
}
