"""Why a result may differ from the paper's, and the change to a figure's runs that tests each."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from .catalog import MEASURED, SIMULATED

COSTS = "set-cost"


@dataclass(frozen=True)
class Change:
    """Sets options in the runs that have those of `where`."""

    options: Mapping[str, str]
    where: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Cause:
    name: str
    reason: str
    measured: Sequence[Change] = ()
    simulated: Sequence[Change] = ()

    def changes(self, mode: str) -> Sequence[Change]:
        return {MEASURED: self.measured, SIMULATED: self.simulated}[mode]


def name_of(causes: Iterable[Cause]) -> str:
    return " + ".join(cause.name for cause in causes)


def changed(options: Mapping[str, str], causes: Iterable[Cause], mode: str) -> dict[str, str]:
    """`where` looks at the figure's own options. Costs add up; other options are replaced."""
    result = dict(options)
    for change in (change for cause in causes for change in cause.changes(mode)):
        if change.where.items() <= options.items():
            costs = f"{result.get(COSTS, '')} {change.options.get(COSTS, '')}".strip()
            result.update({**change.options, COSTS: costs} if costs else change.options)
    return result


def everywhere(name: str, reason: str, *changes: Change) -> Cause:
    return Cause(name, reason, changes, changes)


BAMBOO, GROUP = {"cc": "bamboo"}, {"cc": "group-lock"}
# A pilot does not foresee the real searches' time, so these runs get their window here.
LONG_ROUNDS = {"warmup": "1500ms", "duration": "500ms"}
TXSQL_PROTOCOLS = ["light-lock", "queue-lock", "group-lock"]

LOCK_TABLE = Cause(
    "Bamboo on MySQL's lock table",
    "The paper built its Bamboo inside TXSQL. Its curve in Figure 8a falls as MySQL's does: from 8 "
    "to 1,024 clients, the time between two commits grows by 267 µs, and MySQL's by 291 µs. So its "
    "waiters seem to pay MySQL's deadlock search, which wound-wait does not need and our Bamboo "
    "does not make. To test that, `2pl` stands in for Bamboo: it has the lock table, holds the row "
    "for only 5 µs of the commit, and waits for no replica. It still holds the row through FiT's "
    "insert and through real log syncs, so in the measured Figure 9b it is plain `2pl`.",
    measured=[Change({"cc": "2pl", "commit-delay": "5us"}, {**BAMBOO, "commit-delay": "54us"}),
              Change({"cc": "2pl", "replication": "async"}, {**BAMBOO, "replicas": "1"})],
    simulated=[Change({"cc": "2pl", COSTS: "commit=5us transaction=49us"}, BAMBOO),
               Change({"replication": "async"}, {**BAMBOO, "replicas": "1"})])
FAST_WAKE_UPS = Cause(
    "fast wake-ups",
    "Group locking is as fast as a hot row changes hands. A fiber here takes it over in well under "
    "a microsecond, and a thread of the paper's MySQL in 32 µs, by our fit. The experiment adds "
    "that time to every lock wait.",
    measured=[Change({"wake-delay": "32us"})])
FAST_SEARCHES = Cause(
    "fast deadlock searches",
    "`2pl` declines once a waiter's search of the queue takes longer than the holder keeps the "
    "row. Our search is several times as fast as the paper's, so at its client counts that has "
    "hardly begun, and O1 and O2 have nothing to save. The experiment has four times the clients.",
    measured=[Change({"clients": str(4 * count), **LONG_ROUNDS}, {"clients": str(count)})
              for count in (512, 1024)])
HAND_OVER = Cause(
    "hand-overs under load",
    "The profile's wake-up of 32 µs comes from MySQL at 8 clients or fewer, and caps group locking "
    "at 31,000 a second. The paper's TXSQL reaches 20,000 at 1,024 clients and less on FiT, so its "
    "hand-overs cost more. The experiment doubles the wake-up.",
    measured=[Change({"wake-delay": "64us"})], simulated=[Change({COSTS: "wake-up=64us"})])
QUEUE_STEPS = Cause(
    "extrapolated searches",
    "The profile's cost for a step of a search comes from queues of 32 or fewer. Carried to 1,024, "
    "it makes `2pl` slower than the paper's MySQL. The experiment halves it.",
    simulated=[Change({COSTS: "queue-step=162ns"})])
SYNCS = Cause(
    "slow syncs",
    "By our fit, a whole commit takes 54 µs on the paper's server. An ordinary disk needs several "
    "times that for each of two syncs, and whatever waits for one commit at a time loses most. The "
    "experiment keeps the logs in memory.",
    measured=[Change({"log-dir": "/dev/shm"})])
SHARED_ROUND_TRIPS = everywhere(
    "a round trip for each group",
    "Without group commit, the paper's TXSQL commits 5,665 a second to a replica 1 ms away, so "
    "several transactions still share a round trip. Ours then commits strictly one at a time. The "
    "experiment gives that series one round trip for each group of ten.",
    Change({"group-commit": "on", "handover": "durable"}, {"group-commit": "off"}))
ARIA_ROUND_TRIPS = everywhere(
    "Aria's group commit",
    "With a synchronous replica, the paper's Aria commits about as few as MySQL: under one "
    "transaction for each round trip. Ours has the same group commit as the others. The experiment "
    "takes it away.",
    Change({"group-commit": "off"}, {"cc": "aria"}))
ARIA_FALLBACK = everywhere(
    "Aria's fallback",
    "Our Aria commits a batch's losers in the same batch, in order, so every client waits about as "
    "long. In the paper its 95th percentile is three times the mean that its throughput implies. "
    "The experiment sends the losers to later batches.",
    Change({"aria-fallback": "off"}, {"cc": "aria"}))
ARIA_BATCHES = everywhere(
    "Aria's batch size",
    "More of a larger batch conflicts, and tuning picks ours by throughput alone. The paper does "
    "not state its size. The experiment takes the largest.",
    Change({"aria-batch-size": "1024"}))
SQL_LAYER = Cause(
    "a saturated server",
    "The paper's server levels off near 100,000 updates a second without any contention "
    "(Figure 6g). That caps the faster protocols, and hides what a lock costs. The experiment adds "
    "enough CPU work to level off there too.",
    measured=[Change({"statement-work": "20us"})], simulated=[Change({COSTS: "row-access=600us"})])
SMALL_TABLE = everywhere(
    "the table's size",
    "The paper states no size for SysBench's table, and the hottest row's share of a skewed load "
    "depends on it. At skew 0.7 none of our 100,000 rows has a queue on a saturated server. The "
    "experiment has 1,000.",
    Change({"rows": "1000"}))
SHORTER_HOLD = Cause(
    "less time under the lock",
    "Our transactions update the hot row first, and hold it for all their statements. In the "
    "paper's Figure 7b, O2 passes the row on every 451 µs at 16 statements, under a third of their "
    "time, so its transactions seem to reach it later. The experiment cuts each statement to a "
    "quarter.",
    measured=[Change({"statement-delay": "23us"})], simulated=[Change({COSTS: "statement=23us"})])
NO_GROUPS = everywhere(
    "groups on a scan",
    "The paper says that the scan's updates are too dispersed for O2 or TXSQL to help. Here every "
    "client queues for the first row, which turns hot. The experiment turns group locking off.",
    Change({"group-locking": "off"}))
FASTER_READS = Cause(
    "TXSQL's faster reads",
    "The paper's O1 reads 16% faster than MySQL even at 8 clients, where nothing waits. Our "
    "statements cost the same under every protocol. The experiment gives the three the 80 µs that "
    "a read takes them at 8 clients.",
    measured=[Change({"statement-delay": "80us"}, {"cc": cc}) for cc in TXSQL_PROTOCOLS],
    simulated=[Change({COSTS: "statement=80us"}, {"cc": cc}) for cc in TXSQL_PROTOCOLS])
READERS = everywhere(
    "readers in groups",
    "At serializable, NewOrder's read of the warehouse joins that row's dependency list, so the "
    "Payments behind it commit only after its many statements. The paper's groups hold only "
    "updates. The experiment lets `group-lock` read a snapshot.",
    Change({"isolation": "repeatable-read"}, GROUP))
LONG_TRANSACTIONS = everywhere(
    "row-by-row statements",
    "Our Delivery and StockLevel pay a statement for each of hundreds of rows, where SQL takes a "
    "few statements. Whoever uses their rows early then waits for their commit. The experiment "
    "runs only NewOrder and Payment.",
    Change({"mix": "neworder-payment"}))
BATCH_TIMEOUT = everywhere(
    "the wait for a full batch",
    "A large batch of long transactions stalls on conflicts before it fills, and its leader then "
    "waits. Ours gives up after 1 ms; the paper leaves that to a periodic thread, and states no "
    "period. The experiment waits 20 ms.",
    Change({"batch-timeout": "20ms"}))
RESTART = Cause(
    "the fixed cost of a restart",
    "The paper timed a whole server's restart, much of which does not depend on the log. Our only "
    "such cost is loading the tables. The experiment has ten times the rows.",
    measured=[Change({"rows": "1000000"})])
CHECKPOINT = Cause(
    "no checkpoints",
    "Undoing the active transactions takes us almost no time, and a run that was not killed has as "
    "much log to replay. A server without active transactions has had time to checkpoint. The "
    "experiment leaves that run almost no log, as a checkpoint would.",
    measured=[Change({"duration": "1ms"}, {"duration": "1s"})])

CAUSES = [LOCK_TABLE, FAST_WAKE_UPS, FAST_SEARCHES, HAND_OVER, QUEUE_STEPS, SYNCS,
          SHARED_ROUND_TRIPS, ARIA_ROUND_TRIPS, ARIA_FALLBACK, ARIA_BATCHES, SQL_LAYER, SMALL_TABLE,
          SHORTER_HOLD, NO_GROUPS, FASTER_READS, READERS, LONG_TRANSACTIONS, BATCH_TIMEOUT, RESTART,
          CHECKPOINT]
