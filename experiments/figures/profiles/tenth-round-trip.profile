# The paper profile, but for round-trip.
statement = 93.2us
transaction = 0
row-access = 0
row-write = 0
commit = 53.9us
sync = 0
wake-up = 32.2us
switch = 0
queue-step = 325ns
latch = 0
round-trip = 121.4us
