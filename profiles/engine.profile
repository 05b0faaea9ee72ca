# This engine's primitives, from `rundb calibrate`.
# AMD EPYC, gcc 12.2.0

transaction = 102ns      # a read-only transaction, less its statements
statement = 39ns         # a read in a table of 1000 rows
row-access = 582ns       # what a table of 100000 rows adds to that
row-write = 23ns         # what an update adds to a read
commit = 0ns             # what having written adds to a transaction
latch = 5ns              # taking and releasing a free one
queue-step = 4ns         # following a link of a scattered list
switch = 17ns            # a yield to another fiber
wake-up = 427ns          # waking a fiber on an idle worker
sync = 265.595us         # appending to a file and syncing it
round-trip = 45.045us    # over TCP on loopback
