/* What made a result: the source, the compiler and the machine. */
#pragma once

#include "system/driver/value.h"

const char *provenance_version(void);
const char *provenance_commit(void);
Phrase provenance_compiler(void);
Phrase provenance_cpu_model(void);
