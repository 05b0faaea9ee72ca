# This engine's primitives, from `rundb calibrate`.
# AMD EPYC, gcc 12.2.0

transaction = 21ns       # a read-only transaction, less its statements
statement = 29ns         # a read in a table of 1000 rows
row-access = 153ns       # what a table of 100000 rows adds to that
row-write = 8ns          # what an update adds to a read
commit = 2ns             # what having written adds to a transaction
latch = 6ns              # taking and releasing a free one
queue-step = 4ns         # following a link of a scattered list
switch = 16ns            # a yield to another fiber
wake-up = 401ns          # waking a fiber on an idle worker
sync = 4010.675us        # appending to a file and syncing it
round-trip = 39.765us    # over TCP on loopback
