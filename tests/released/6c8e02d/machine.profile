# This engine's primitives, from `rundb calibrate`.
# AMD EPYC, gcc 12.2.0

transaction = 8ns        # a read-only transaction, less its statements
statement = 32ns         # a read in a table of 1000 rows
row-access = 6ns         # what a table of 100000 rows adds to that
row-write = 5ns          # what an update adds to a read
commit = 5ns             # what having written adds to a transaction
latch = 5ns              # taking and releasing a free one
queue-step = 4ns         # following a link of a scattered list
switch = 15ns            # a yield to another fiber
wake-up = 265ns          # waking a fiber on an idle worker
sync = 214.63us          # appending to a file and syncing it
round-trip = 38.093us    # over TCP on loopback
