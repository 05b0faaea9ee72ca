/* An intrusive, doubly linked list. A zeroed List is empty. */
#pragma once

#include "system/runtime/base.h"

typedef struct Link {
    struct Link *previous;
    struct Link *next;
} Link;

typedef struct List {
    Link *first;
    Link *last;
} List;

/* With `previous` NULL, inserts at the front. */
static inline void list_insert_after(List *list, Link *previous, Link *link) {
    Link **forward = previous ? &previous->next : &list->first;
    link->previous = previous;
    link->next = *forward;
    *(link->next ? &link->next->previous : &list->last) = link;
    *forward = link;
}

static inline void list_append(List *list, Link *link) {
    list_insert_after(list, list->last, link);
}

static inline void list_remove(List *list, Link *link) {
    *(link->previous ? &link->previous->next : &list->first) = link->next;
    *(link->next ? &link->next->previous : &list->last) = link->previous;
}
