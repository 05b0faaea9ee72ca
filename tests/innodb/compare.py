#!/usr/bin/env python3
"""Plays seeded random schedules on a private MariaDB and on the locking protocols, and compares
each step's result and waiting. docs/innodb.md has the details.
"""

import argparse
import signal
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import recording
import verdicts
from mariadb import private_server
from player import Player
from schedules import LEVELS, PROTOCOLS, play_on_rundb, random_schedule
from verdicts import LEAST_AGREEMENT, agreement

COLUMNS = [*verdicts.WITHOUT_DEADLOCK, verdicts.BOTH_DEADLOCK, verdicts.ONLY_INNODB_DEADLOCKS]


def at_least(least):
    def number(text):
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be at least {least}")
        return int(text)

    return number


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, default="build/release/bin", help="where rundb-* lie")
    parser.add_argument("--cc", action="append", choices=PROTOCOLS, help="default: all four")
    parser.add_argument("--schedules", type=at_least(1), default=1000, help="for each level")
    parser.add_argument("--seed", type=at_least(0), default=1, help="of the first schedule")
    parser.add_argument("--transactions", type=at_least(2), default=3, help="at most")
    parser.add_argument("--show", action="store_true", help="print the known exceptions too")
    parser.add_argument("--record", action="store_true", help="replace the recorded answers")
    arguments = parser.parse_args()
    arguments.cc = arguments.cc or PROTOCOLS
    for name in arguments.cc:
        if not (arguments.bin / f"rundb-{name}").is_file():
            parser.error(f"{arguments.bin}/rundb-{name} is missing; run make first")
    return arguments


def ask_innodb(arguments):
    seeds = range(arguments.seed, arguments.seed + arguments.schedules)
    schedules = {seed: random_schedule(seed, arguments.transactions) for seed in seeds}
    with private_server() as path:
        player = Player(path)
        print(f"MariaDB {player.version()}, seeds {seeds[0]} to {seeds[-1]}", flush=True)
        return {
            level: [
                {"seed": seed, "steps": steps, **player.answer(level, steps)}
                for seed, steps in schedules.items()
            ]
            for level in LEVELS
        }


def report(arguments, name, level, cases):
    """True if the protocol agrees often enough."""
    binary = arguments.bin / f"rundb-{name}"
    with ThreadPoolExecutor(2) as pool:
        outcomes = list(pool.map(lambda case: play_on_rundb(binary, level, case["steps"]), cases))
    shown = [verdicts.DIFFERS] + arguments.show * [verdicts.PAST_A_RANGE, verdicts.UNPURGED]
    raw = Counter()
    for ours, case in zip(outcomes, cases):
        verdict = verdicts.judge(ours, case)
        raw[verdict] += 1
        if verdict in shown:
            print(f"\n{name}, {level}, seed {case['seed']}: {verdict}", file=sys.stderr)
            print(verdicts.describe(case["steps"], ours, case["innodb"]), file=sys.stderr)
    as_mysql = agreement(Counter(map(verdicts.judge_by_mysqls_ranges, outcomes, cases)))
    counts = "  ".join(f"{raw[column]:{len(column)}}" for column in COLUMNS)
    print(f"{name:11} {level:16} {counts}  {agreement(raw):7.2%}  {as_mysql:14.2%}", flush=True)
    return as_mysql >= LEAST_AGREEMENT


def main():
    arguments = parse_arguments()
    # By way of an exception, so that the server is stopped too.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: sys.exit(128 + number))
    cases = ask_innodb(arguments)
    if arguments.record:
        for level in LEVELS:
            recording.save(level, cases[level])
    print(f"{'protocol':11} {'level':16} {'  '.join(COLUMNS)}      raw  MySQL's ranges")
    passed = [
        report(arguments, name, level, cases[level]) for name in arguments.cc for level in LEVELS
    ]
    if not all(passed):
        sys.exit(f"The agreement with MySQL's ranges is below {LEAST_AGREEMENT:.0%}.")


if __name__ == "__main__":
    main()
