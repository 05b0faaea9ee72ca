/* A run's results, as a CSV row and as a summary to read. */
#pragma once

#include <stdio.h>

#include "system/driver/csv.h"
#include "system/driver/run.h"

/* One line each, to be freed with csv_free. The header is the same for all settings. */
Csv report_header(void);
Csv report_row(const Settings *settings, const Results *results);

void report_summary(FILE *out, const Settings *settings, const Results *results);
