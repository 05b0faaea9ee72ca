/* One line on standard error that is rewritten as the run goes, if that is a terminal. */
#pragma once

#include "system/driver/run/run.h"

/* NULL without a terminal. */
ProgressReporter *progress_reporter(void);

void progress_show(const char *text);
void progress_clear(void);
