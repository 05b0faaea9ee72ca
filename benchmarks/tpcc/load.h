/* TPC-C's initial population (clause 4.3.3). */
#pragma once

/* As Workload.load. */
void tpcc_load(unsigned part, unsigned parts);
