#pragma once

/*
 * SIGINT and SIGTERM interrupt the run, and a second one kills the process. A closed pipe and a
 * file-size limit become errors of the write that meets them.
 */
void signals_install(void);
