#include "chain.h"

#include <assert.h>

#include "timestamp.h"

static Entry *writer_at(const Link *link) {
    return link ? CONTAINER_OF(link, Entry, writer_link) : NULL;
}

static bool is_older(const Entry *entry, const Entry *than) {
    return timestamp_precedes(entry->txn, than->txn);
}

/* Holders come before the requester. With a writer there, only a lone one can lack a timestamp. */
static void assign_timestamps(const Chain *chain, const Entry *requester) {
    if (chain->writers.first) {
        timestamp_assign(writer_at(chain->writers.last)->txn);
    } else {
        for (Entry *held = entry_at(chain->entries.first); held; held = entry_at(held->link.next)) {
            cost_charge(COST_QUEUE_STEP);
            if (held != requester)
                timestamp_assign(held->txn);
        }
    }
    timestamp_assign(requester->txn);
}

static void inherit_ticket(const Entry *entry) {
    if (engine_settings.commits_wait)
        atomic_raise(&entry->txn->cc.inherited, LOAD_RELAXED(entry_row_ticket(entry)));
}

/* False if its attempt is sealed. */
static bool block(Entry *entry) {
    if (!entry->blocked)
        entry->blocked = attempt_add_blocker(entry->txn);
    return entry->blocked;
}

static void unblock(Entry *entry) {
    entry->blocked = false;
    inherit_ticket(entry);
    attempt_remove_blocker(entry->txn);
}

/* Leaves any blocker in place: the attempt is aborted, or the caller sees to it. */
static void unlink_entry(Chain *chain, Entry *entry) {
    list_remove(&chain->entries, &entry->link);
    if (entry->writes)
        list_remove(&chain->writers, &entry->writer_link);
    if (chain->owner == entry)
        chain->owner = NULL;
    entry->place = PLACE_OUTSIDE;
}

void chain_remove(Chain *chain, Entry *entry) {
    if (entry->place == PLACE_WAITING) {
        list_remove(&chain->waiters, &entry->link);
        entry->place = PLACE_OUTSIDE;
        return;
    }
    unlink_entry(chain, entry);
    if (entry->blocked)
        unblock(entry);
    /* What is now at the front is free to commit: one writer, or a run of readers. */
    Entry *front = entry_at(chain->entries.first);
    if (front && front->blocked && front->writes)
        unblock(front);
    for (; front && front->blocked && !front->writes; front = entry_at(front->link.next)) {
        cost_charge(COST_QUEUE_STEP);
        unblock(front);
    }
}

void chain_cascade(Chain *chain, const Entry *writer) {
    while (writer->link.next) {
        cost_charge(COST_QUEUE_STEP);
        Entry *later = entry_at(writer->link.next);
        UNUSED bool aborted = attempt_abort(later->txn, ABORT_CASCADE);
        assert(aborted);
        unlink_entry(chain, later);
    }
}

static void evict_writer(Chain *chain, Entry *writer) {
    chain_cascade(chain, writer);
    unlink_entry(chain, writer);
}

/* To build on a write that is about to be withdrawn would only feed the cascade. */
static void evict_aborted_tail(Chain *chain) {
    while (chain->writers.last && attempt_abort_cause(writer_at(chain->writers.last)->txn))
        evict_writer(chain, writer_at(chain->writers.last));
}

/* Front to back, so that the victims retry oldest first and do not wound each other in turn. */
static void wound_younger(Chain *chain, const Entry *writer) {
    const Entry *older = writer_at(chain->writers.last);
    while (older && is_older(writer, older)) {
        cost_charge(COST_QUEUE_STEP);
        older = writer_at(older->writer_link.previous);
    }
    for (Link *link = older ? older->link.next : chain->entries.first; link;) {
        cost_charge(COST_QUEUE_STEP);
        Entry *held = entry_at(link);
        link = link->next;
        if (is_older(writer, held) && attempt_abort(held->txn, ABORT_CONFLICT))
            unlink_entry(chain, held);
    }
}

static void append_as_owner(Chain *chain, Entry *entry) {
    if (chain->entries.first)
        block(entry);
    entry->writes = true;
    entry->place = PLACE_LISTED;
    list_append(&chain->entries, &entry->link);
    list_append(&chain->writers, &entry->writer_link);
    chain->owner = entry;
}

static void copy_from_predecessor(Entry *entry) {
    const Access *access = CONTAINER_OF(entry, Access, cc);
    const Entry *before = entry_at(entry->link.previous);
    image_copy(access->table, entry->image, before ? before->image : access_image(access));
    if (!entry->blocked)
        inherit_ticket(entry);
}

static bool try_grant_write(Chain *chain, Entry *entry) {
    if (chain->owner && is_older(chain->owner, entry))
        return false;
    wound_younger(chain, entry);
    if (chain->owner)
        return false;
    chain_remove(chain, entry);
    append_as_owner(chain, entry);
    return true;
}

static Entry *first_younger_writer(const Chain *chain, const Entry *reader) {
    Entry *first = NULL;
    for (Entry *writer = writer_at(chain->writers.last); writer && is_older(reader, writer);
         writer = writer_at(writer->writer_link.previous)) {
        cost_charge(COST_QUEUE_STEP);
        first = writer;
    }
    return first;
}

/* Returns the writer that the reader goes before, or NULL if it goes last. */
static Entry *overtake_younger_writers(Chain *chain, const Entry *reader) {
    for (Entry *writer = first_younger_writer(chain, reader); writer;
         writer = writer_at(writer->writer_link.next)) {
        cost_charge(COST_QUEUE_STEP);
        if (!engine_settings.tuning.reads_wound) {
            if (block(writer))
                return writer;
        } else if (attempt_abort(writer->txn, ABORT_CONFLICT)) {
            evict_writer(chain, writer);
            break;
        }
    }
    return NULL;
}

static bool try_grant_read(Chain *chain, Entry *entry) {
    Entry *next = overtake_younger_writers(chain, entry);
    if (!next && chain->owner)
        return false;
    chain_remove(chain, entry);
    if (writer_at(chain->writers.first) != next)
        block(entry);
    entry->place = PLACE_LISTED;
    list_insert_after(&chain->entries, next ? next->link.previous : chain->entries.last,
                      &entry->link);
    return true;
}

void chain_promote(Chain *chain, const Entry *caller) {
    while (chain->waiters.first) {
        cost_charge(COST_QUEUE_STEP);
        Entry *entry = entry_at(chain->waiters.first);
        if (!attempt_is_running(entry->txn)) {
            chain_remove(chain, entry);
            continue;
        }
        evict_aborted_tail(chain);
        if (!(entry->writes ? try_grant_write(chain, entry) : try_grant_read(chain, entry)))
            return;
        copy_from_predecessor(entry);
        STORE_RELEASE(&entry->granted, true);
        if (entry != caller)
            fiber_wake(entry->txn->fiber);
    }
}

/* From both ends at once: a newcomer belongs at the back, and a retry near the front. */
static Link *last_older_waiter(const Chain *chain, const Entry *entry) {
    Link *front = chain->waiters.first;
    Link *back = chain->waiters.last;
    for (; back && is_older(entry, entry_at(back)); front = front->next, back = back->previous) {
        cost_charge(COST_QUEUE_STEP);
        if (is_older(entry, entry_at(front)))
            return front->previous;
    }
    return back;
}

void chain_request(Chain *chain, Entry *entry) {
    if (entry->writes || chain->writers.first)
        assign_timestamps(chain, entry);
    entry->place = PLACE_WAITING;
    list_insert_after(&chain->waiters, last_older_waiter(chain, entry), &entry->link);
}

void chain_take_back(Chain *chain, Entry *entry) {
    if (entry->writes) {
        chain_cascade(chain, entry);
        chain->owner = entry;
        return;
    }
    assign_timestamps(chain, entry);
    wound_younger(chain, entry);
    unlink_entry(chain, entry);
    append_as_owner(chain, entry);
}

#ifndef NDEBUG
static bool may_follow(const Entry *entry, const Entry *earlier) {
    return is_older(earlier, entry) || attempt_is_sealed(earlier->txn);
}

static void check_entries(const Chain *chain) {
    const Entry *writer = NULL;
    for (const Entry *entry = entry_at(chain->entries.first); entry;
         entry = entry_at(entry->link.next)) {
        const Entry *before = entry_at(entry->link.previous);
        assert(entry->place == PLACE_LISTED);
        assert(entry->blocked == (writer || (entry->writes && before)));
        assert(!entry->blocked || attempt_is_blocked(entry->txn));
        assert(!writer || may_follow(entry, writer));
        if (!entry->writes)
            continue;
        for (; before != writer; before = entry_at(before->link.previous))
            assert(may_follow(entry, before));
        assert(writer_at(entry->writer_link.previous) == writer);
        writer = entry;
    }
    assert(writer_at(chain->writers.last) == writer);
}

static void check_waiters(const Chain *chain) {
    const Entry *before = chain->owner;
    for (const Entry *waiter = entry_at(chain->waiters.first); waiter;
         waiter = entry_at(waiter->link.next)) {
        assert(waiter->place == PLACE_WAITING);
        assert(before && may_follow(waiter, before));
        before = waiter;
    }
}
#endif

void chain_check(UNUSED const Chain *chain) {
#ifndef NDEBUG
    assert(!chain->owner || (chain->owner->writes && !chain->owner->link.next));
    check_entries(chain);
    check_waiters(chain);
#endif
}
