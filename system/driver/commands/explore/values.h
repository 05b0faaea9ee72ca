/* Draws the value of a protocol's or a workload's option, as its EXPLORE row says. */
#pragma once

#include "system/driver/options/options.h"

/* Without such a row, a switch or a choice takes any of its words, and others keep their defaults.
 */
bool claim_is_explored(const Claim *claim);

/* `tick` is the length of the unit in a time such as 30ticks. */
Phrase claim_draw(const Claim *claim, Random *random, Nanos tick);

/* The same for a change during a run, where a switch goes either way as often. */
Phrase claim_draw_change(const Claim *claim, Random *random, Nanos tick);
