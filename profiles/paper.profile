# The paper's MySQL server: a first estimate.
transaction = 10us
statement = 85us
row-access = 8us
row-write = 20us
commit = 25us
latch = 50ns
queue-step = 500ns
switch = 1us
wake-up = 5us
sync = 100us
round-trip = 1.033ms
