# The MySQL server of the TXSQL paper (Wang et al.): 80 cores, with replicas 1.033 ms away.
#
# Fitted only to the paper's MySQL series at 32 clients or fewer. A cost that those points cannot
# tell apart from another is 0 here, and is counted in that other.

statement = 93.2us  # Figure 6h, 8 clients: 6,129 transactions/s of 14 reads each
transaction = 0     # counted in statement and commit
row-access = 0      # counted in statement
row-write = 0       # Figures 6a and 6e, 8 clients: FiT's insert adds 92 us, no more than a read

commit = 53.9us     # Figure 2a, 1 client: 147.1 us an update, less its statement
sync = 0            # counted in commit: the server wrote its logs in every experiment

wake-up = 32.2us    # Figure 2a, 2 to 8 clients: the row changes hands every 86.1 us, less commit
switch = 0          # counted in wake-up

# Figure 2a, 2 to 32 clients: by least squares, each further client adds 0.65 us to a transaction.
# A deadlock search takes two steps for each waiter: one to reach it, one to find its blocker.
queue-step = 325ns
latch = 0           # counted in queue-step

# Figures 9a and 9b, 8 clients: FiT takes 1,395 us with a synchronous replica, and 181 us without.
# Of the difference, 1,033 us is the stated network latency; the rest is the replica's own work.
round-trip = 1214us
