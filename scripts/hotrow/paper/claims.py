"""The paper's quantitative claims. Each is tested at the point where the paper's data reach it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .catalog import RECOVERY
from .verdicts import Bound, Measure, Ranking, Ratio, Values

GROUP, BASE, BAMBOO, ARIA = "group-lock", "2pl", "bamboo", "aria"
LIGHT, QUEUE = "light-lock", "queue-lock"
ABLATION = [BASE, LIGHT, QUEUE, GROUP]
RIVALS = [BASE, ARIA, BAMBOO, GROUP]

# The cases of experiments/figures/explain.ini.
STEPS, WAKE_UPS = "queue steps at half the cost", "wake-ups twice as slow"
STATEMENTS = "statements at a quarter of the cost"
DELAYS = "the measured delays in place of the paper's costs"
COMMITS, CORES, CLIENTS = "commits 1 ms longer", "16 cores", "32 clients"
DETECTOR, HANDOVER = "background detector", "handover once durable"
THRESHOLD, ROUND_TRIP = "threshold of 32", "a tenth of the round trip"
GROUPS_OFF, DYNAMIC, ROWS = "group locking off", "dynamic batches", "a tenth of the rows"
RETIRE, FALLBACK = "Bamboo holds its last writes", "Aria without fallback"
ONE_ROW = [STEPS, DETECTOR, WAKE_UPS, DELAYS]
LONG = [STATEMENTS, DELAYS]
# Bamboo gets no DELAYS on a hot row, as it then takes minutes to simulate.
LONG_WITH_BAMBOO = [CLIENTS, STATEMENTS]
AGAINST_RIVALS = [RETIRE, FALLBACK, STEPS, DETECTOR]
UNIFORM = [CORES, DELAYS]
SKEWED = [CORES, CLIENTS, RETIRE, FALLBACK, DELAYS]


@dataclass(frozen=True)
class Claim:
    figure: str
    text: str
    measure: Measure
    variants: Sequence[str] = ()
    panel: str = ""
    y: str = ""  # if it is not the figure's first
    stated: Values = ()  # the published values, if only the paper's text has them

    def reads(self, series: str, x: str, panel: str) -> bool:
        return (series, x) in self.measure.places and panel == self.panel


def gain(x: str, over: str = BASE, of: str = GROUP) -> Ratio:
    return Ratio((of, x), (over, x))


def ranking(figure: str, what: str, x: str, series: list[str], variants: list[str]) -> Claim:
    return Claim(figure, f"Ranking by {what}", Ranking(*((name, x) for name in series)), variants)


def overhead(figure: str, workload: str) -> Claim:
    bound = Bound([(GROUP, "1024"), (LIGHT, "1024")], 0.98, percent=True)
    text = f"Under 2% overhead: group-lock's share of light-lock's {workload}"
    return Claim(figure, text, bound, [THRESHOLD, GROUPS_OFF, *UNIFORM])


def cascades(series: str) -> Claim:
    text = f"Cascades are more than ten times the rollbacks: {series} at 1%"
    return Claim("10a", text, Bound([(series, "0.01")], 10, unit=0.01), LONG_WITH_BAMBOO)


def batches(text: str, series: str, sizes: tuple[str, str], handover: str) -> Claim:
    return Claim("13a", f"{text}, {series}, handover at {handover}",
                 Ratio(*((series, size) for size in sizes)), [COMMITS, DYNAMIC, STATEMENTS, ROWS],
                 panel=f"handover={handover}")


def group_commit(x: str) -> Claim:
    return Claim("13b", f"Gain from group commit, {x}", gain(x, "no group commit", "group commit"),
                 [HANDOVER, ROUND_TRIP, WAKE_UPS])


def recovery(text: str, over: str, stated: Values) -> Claim:
    return Claim(RECOVERY, text, gain("FIT", over), y="seconds", stated=stated)


TOP = "throughput at 1,024 clients"
CLAIMS = [
    Claim("2a", "2pl is slower at 1,024 clients than at 1", Ratio((BASE, "1024"), (BASE, "1")),
          ONE_ROW),
    Claim("2b", "queue-lock over 2pl with 1 statement", gain("1", of=QUEUE), ONE_ROW),
    ranking("2b", "throughput with 16 statements", "16", [BASE, QUEUE, GROUP], LONG),
    Claim("6a", "8.25x over 2pl on FiT", gain("1024"), ONE_ROW),
    Claim("6a", "group-lock over 2pl at 8 clients", gain("8"), [THRESHOLD, WAKE_UPS, DELAYS]),
    ranking("6a", TOP, "1024", ABLATION, ONE_ROW),
    Claim("6b", "group-lock uses more CPU than queue-lock", gain("1024", QUEUE), ONE_ROW),
    ranking("6c", "latency at 1,024 clients", "1024", ABLATION, ONE_ROW),
    Claim("6d", "group-lock creates fewer locks than 2pl", gain("1024"), ONE_ROW),
    Claim("6e", "7.5x over 2pl on the hotspot update", gain("1024"), ONE_ROW),
    ranking("6e", TOP, "1024", ABLATION, ONE_ROW),
    ranking("6f", TOP, "1024", ABLATION, [GROUPS_OFF, STEPS, DETECTOR, STATEMENTS, DELAYS]),
    overhead("6g", "uniform updates"),
    ranking("6g", TOP, "1024", ABLATION, UNIFORM),
    overhead("6h", "uniform reads"),
    ranking("6h", TOP, "1024", ABLATION, UNIFORM),
    ranking("7a", "throughput with half writes", "0.5", ABLATION, [STEPS, *LONG]),
    Claim("7b", "group-lock over 2pl with 16 statements", gain("16"), LONG),
    ranking("7b", "throughput with 2 statements", "2", ABLATION, ONE_ROW),
    Claim("8a", "7x over 2pl", gain("1024"), ONE_ROW),
    Claim("8a", "6.5x over Bamboo", gain("1024", BAMBOO), AGAINST_RIVALS),
    ranking("8a", TOP, "1024", RIVALS, AGAINST_RIVALS),
    ranking("8b", "latency at 1,024 clients", "1024", RIVALS, AGAINST_RIVALS),
    Claim("9a", "22.3x over 2pl with a synchronous replica", gain("1024"),
          [HANDOVER, WAKE_UPS, ROUND_TRIP]),
    ranking("9a", TOP, "1024", RIVALS, [RETIRE, FALLBACK, HANDOVER]),
    Claim("9b", "8.2x over 2pl with an asynchronous replica", gain("1024"),
          [STEPS, DETECTOR, WAKE_UPS]),
    ranking("9b", TOP, "1024", RIVALS, [DETECTOR, RETIRE, FALLBACK]),
    cascades(GROUP),
    cascades(BAMBOO),
    ranking("10a", "cascades at 3%", "0.03", [BAMBOO, GROUP], LONG_WITH_BAMBOO),
    Claim("10b", "From 1.6x over skew: over Bamboo at 0.7", gain("0.7", BAMBOO), SKEWED),
    Claim("10b", "To 3.9x over skew: over 2pl at 0.99", gain("0.99"), [DETECTOR, *SKEWED]),
    Claim("10b", "Over 20% of Aria's attempts roll back at 0.99",
          Bound([(ARIA, "0.99")], 0.2, percent=True), SKEWED,
          y="aborted / (aborted + committed)", stated=[0.2]),
    ranking("10b", "throughput at 0.99", "0.99", RIVALS, SKEWED),
    Claim("12a", "group-lock over 2pl with 1 warehouse", gain("1"), [CLIENTS, *LONG]),
    ranking("12a", "throughput with 1 warehouse", "1", RIVALS, LONG_WITH_BAMBOO),
    ranking("12b", "Payment's latency with 1 warehouse", "1", RIVALS, LONG_WITH_BAMBOO),
    *(batches(text, series, sizes, handover) for handover in ("commit", "durable")
      for text, series, sizes in (("Batches of 16 over 1", "FIT-512", ("16", "1")),
                                  ("Batches of 256 over 16", "HU-512", ("256", "16")))),
    group_commit("FIT-S"),
    group_commit("FIT-AS"),
    recovery("Recovery takes 10 s against 2pl's 7 s", BASE, [10, 7]),
    recovery("Recovery takes 10 s against 5 s with none active", f"{GROUP}, not killed", [10, 5]),
    Claim(RECOVERY, "5x to 13x over 2pl before the kill (judged against 9x)", gain("FIT"),
          y="committed", stated=[9]),
]
