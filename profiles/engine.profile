# This engine's primitives: a first estimate.
transaction = 50ns
statement = 10ns
row-access = 30ns
row-write = 20ns
commit = 20ns
latch = 10ns
queue-step = 5ns
switch = 20ns
wake-up = 200ns
sync = 200us
round-trip = 50us
