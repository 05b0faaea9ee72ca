/* The syntax of Java's .properties files. */
#pragma once

#include "system/runtime/text_file.h"

/* The strings last until the file is closed. */
typedef struct Property {
    const char *key; /* NULL after the last */
    const char *value;
    unsigned line_number; /* where it starts */
} Property;

/*
 * Unlike Java, drops the blanks after a value. An escaped character that is not printable ASCII
 * becomes '?': no key or value that we act on has one, and messages quote both.
 */
bool properties_next(TextFile *file, Property *property, Error *error);
