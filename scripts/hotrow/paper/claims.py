"""The paper's quantitative claims. Each is tested at the point where the paper's data reach it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .catalog import MEASURED, RECOVERY, SIMULATED
from .causes import (ARIA_BATCHES, ARIA_FALLBACK, ARIA_ROUND_TRIPS, BATCH_TIMEOUT, CHECKPOINT,
                     FAST_SEARCHES, FAST_WAKE_UPS, FASTER_READS, HAND_OVER, LOCK_TABLE,
                     LONG_TRANSACTIONS, NO_GROUPS, QUEUE_STEPS, READERS, RESTART,
                     SHARED_ROUND_TRIPS, SHORTER_HOLD, SMALL_TABLE, SQL_LAYER, SYNCS, Cause)
from .verdicts import Bound, Measure, Ranking, Ratio, Values

GROUP, BASE, BAMBOO, ARIA = "group-lock", "2pl", "bamboo", "aria"
LIGHT, QUEUE = "light-lock", "queue-lock"
ABLATION = [BASE, LIGHT, QUEUE, GROUP]
RIVALS = [BASE, ARIA, BAMBOO, GROUP]

# What sets a long queue for one row apart from the paper's, in each panel.
ENGINE = [FAST_WAKE_UPS, FAST_SEARCHES]
PROFILE = [HAND_OVER, QUEUE_STEPS]


@dataclass(frozen=True)
class Claim:
    """`measured` and `simulated` are the causes that one experiment on that panel removes. The
    report lists it under the first."""

    figure: str
    text: str
    measure: Measure
    measured: Sequence[Cause] = ()
    simulated: Sequence[Cause] = ()
    panel: str = ""
    y: str = ""  # if it is not the figure's first
    stated: Values = ()  # the published values, if only the paper's text has them

    def causes(self, mode: str) -> Sequence[Cause]:
        return {MEASURED: self.measured, SIMULATED: self.simulated}[mode]

    def reads(self, series: str, x: str, panel: str) -> bool:
        return (series, x) in self.measure.places and panel == self.panel


def gain(x: str, over: str = BASE, of: str = GROUP) -> Ratio:
    return Ratio((of, x), (over, x))


def order(x: str, series: list[str]) -> Ranking:
    return Ranking(*((name, x) for name in series))


def overhead(figure: str, workload: str) -> Claim:
    bound = Bound([(GROUP, "1024"), (LIGHT, "1024")], 0.98, percent=True)
    text = f"Under 2% overhead: group-lock's share of light-lock's {workload}"
    return Claim(figure, text, bound, [SQL_LAYER])


def cascades(series: str) -> Claim:
    text = f"Cascades are more than ten times the rollbacks: {series} at 1%"
    return Claim("10a", text, Bound([(series, "0.01")], 10, unit=0.01))


def batches(handover: str) -> list[Claim]:
    panel = f"handover={handover}"
    return [
        Claim("13a", f"Batches of 16 over 1, FIT-512, handover at {handover}",
              Ratio(("FIT-512", "16"), ("FIT-512", "1")), [HAND_OVER], [HAND_OVER], panel),
        Claim("13a", f"Batches of 256 over 16, HU-512, handover at {handover}",
              Ratio(("HU-512", "256"), ("HU-512", "16")), [BATCH_TIMEOUT, HAND_OVER],
              [BATCH_TIMEOUT], panel),
    ]


def group_commit(x: str, measured: list[Cause], simulated: list[Cause]) -> Claim:
    return Claim("13b", f"Gain from group commit, {x}", gain(x, "no group commit", "group commit"),
                 measured, simulated)


TOP = "Ranking by throughput at 1,024 clients"
CLAIMS = [
    Claim("2a", "2pl is slower at 1,024 clients than at 1", Ratio((BASE, "1024"), (BASE, "1")),
          [FAST_SEARCHES], [QUEUE_STEPS]),
    Claim("2b", "queue-lock over 2pl with 1 statement", gain("1", of=QUEUE),
          [FAST_SEARCHES], [HAND_OVER]),
    Claim("2b", "Ranking by throughput with 16 statements", order("16", [BASE, QUEUE, GROUP])),
    Claim("6a", "8.25x over 2pl on FiT", gain("1024"), ENGINE, [QUEUE_STEPS]),
    Claim("6a", "group-lock over 2pl at 8 clients", gain("8"), [HAND_OVER], [HAND_OVER]),
    Claim("6a", TOP, order("1024", ABLATION), ENGINE[::-1]),
    Claim("6b", "group-lock uses more CPU than queue-lock", gain("1024", QUEUE),
          [HAND_OVER], [HAND_OVER]),
    Claim("6c", "Ranking by latency at 1,024 clients", order("1024", ABLATION), ENGINE[::-1]),
    Claim("6d", "group-lock creates fewer locks than 2pl", gain("1024"), [FAST_WAKE_UPS]),
    Claim("6e", "7.5x over 2pl on the hotspot update", gain("1024"), ENGINE, [QUEUE_STEPS]),
    Claim("6e", TOP, order("1024", ABLATION), ENGINE[::-1]),
    Claim("6f", TOP, order("1024", ABLATION), [NO_GROUPS, FAST_SEARCHES], [NO_GROUPS]),
    overhead("6g", "uniform updates"),
    Claim("6g", TOP, order("1024", ABLATION), [SQL_LAYER]),
    overhead("6h", "uniform reads"),
    Claim("6h", TOP, order("1024", ABLATION), [FASTER_READS], [FASTER_READS]),
    Claim("7a", "Ranking by throughput with half writes", order("0.5", ABLATION),
          [SHORTER_HOLD, FAST_SEARCHES], [SHORTER_HOLD]),
    Claim("7b", "group-lock over 2pl with 16 statements", gain("16"),
          [SHORTER_HOLD, HAND_OVER], [SHORTER_HOLD, *PROFILE]),
    Claim("7b", "Ranking by throughput with 2 statements", order("2", ABLATION), ENGINE[::-1]),
    Claim("8a", "7x over 2pl", gain("1024"), ENGINE, [QUEUE_STEPS]),
    Claim("8a", "6.5x over Bamboo", gain("1024", BAMBOO),
          [LOCK_TABLE, *ENGINE], [LOCK_TABLE, *PROFILE]),
    Claim("8a", TOP, order("1024", RIVALS), [LOCK_TABLE, *ENGINE], [LOCK_TABLE, *PROFILE]),
    Claim("8b", "Ranking by latency at 1,024 clients", order("1024", RIVALS),
          [LOCK_TABLE, FAST_WAKE_UPS], [LOCK_TABLE, ARIA_FALLBACK, *PROFILE]),
    Claim("9a", "22.3x over 2pl with a synchronous replica", gain("1024"),
          [HAND_OVER], [HAND_OVER]),
    Claim("9a", TOP, order("1024", RIVALS), [ARIA_ROUND_TRIPS, LOCK_TABLE, HAND_OVER],
          [ARIA_ROUND_TRIPS, LOCK_TABLE]),
    Claim("9b", "8.2x over 2pl with an asynchronous replica", gain("1024"),
          [SYNCS, *ENGINE], [QUEUE_STEPS]),
    Claim("9b", TOP, order("1024", RIVALS), [LOCK_TABLE], [LOCK_TABLE]),
    cascades(GROUP),
    cascades(BAMBOO),
    Claim("10a", "Ranking by cascades at 3%", order("0.03", [BAMBOO, GROUP])),
    Claim("10b", "From 1.6x over skew: over Bamboo at 0.7", gain("0.7", BAMBOO),
          [LOCK_TABLE, FAST_WAKE_UPS], [SMALL_TABLE, LOCK_TABLE, SQL_LAYER]),
    Claim("10b", "To 3.9x over skew: over 2pl at 0.99", gain("0.99"), [FAST_WAKE_UPS], [SQL_LAYER]),
    Claim("10b", "Over 20% of Aria's attempts roll back at 0.99",
          Bound([(ARIA, "0.99")], 0.2, percent=True), [ARIA_BATCHES], [ARIA_BATCHES],
          y="aborted / (aborted + committed)", stated=[0.2]),
    Claim("10b", "Ranking by throughput at 0.99", order("0.99", RIVALS),
          [LOCK_TABLE, HAND_OVER], [LOCK_TABLE]),
    Claim("12a", "group-lock over 2pl with 1 warehouse", gain("1"), [READERS], [READERS]),
    Claim("12a", "Ranking by throughput with 1 warehouse", order("1", RIVALS),
          [LONG_TRANSACTIONS, READERS], [LONG_TRANSACTIONS, READERS]),
    Claim("12b", "Ranking by Payment's latency with 1 warehouse", order("1", RIVALS),
          [READERS], [READERS]),
    *batches("commit"),
    *batches("durable"),
    group_commit("FIT-S", [SHARED_ROUND_TRIPS, HAND_OVER], [SHARED_ROUND_TRIPS, HAND_OVER]),
    group_commit("FIT-AS", [SYNCS, SHARED_ROUND_TRIPS, HAND_OVER], []),
    Claim(RECOVERY, "Recovery takes 10 s against 2pl's 7 s", gain("FIT"), [RESTART],
          y="seconds", stated=[10, 7]),
    Claim(RECOVERY, "Recovery takes 10 s against 5 s with none active",
          gain("FIT", f"{GROUP}, not killed"), [CHECKPOINT, RESTART], y="seconds", stated=[10, 5]),
    Claim(RECOVERY, "5x to 13x over 2pl before the kill (judged against 9x)", gain("FIT"),
          [HAND_OVER], y="committed", stated=[9]),
]
