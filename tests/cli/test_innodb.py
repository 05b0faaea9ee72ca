"""The locking protocols against InnoDB's recorded answers, and their limits on passing a waiter."""

import sys
from collections import Counter

from support import BIN, ROOT, RundbTest, release_only

sys.path.append(str(ROOT / "tests/innodb"))
import recording  # noqa: E402
import verdicts  # noqa: E402
from schedules import LEVELS, PROTOCOLS, play_on_rundb  # noqa: E402


@release_only
class InnodbTest(RundbTest):
    def test_every_difference_from_the_recorded_answers_is_a_known_exception(self):
        for name in PROTOCOLS:
            for level in LEVELS:
                with self.subTest(protocol=name, level=level):
                    self.check_recording(BIN / f"rundb-{name}", level)

    def check_recording(self, binary, level):
        counts = Counter()
        for case in recording.load(level):
            ours = play_on_rundb(binary, level, case["steps"])
            both = verdicts.describe(case["steps"], ours, case["innodb"])
            self.assertNotEqual(verdicts.judge(ours, case), verdicts.DIFFERS, f"\n{both}")
            counts[verdicts.judge_by_mysqls_ranges(ours, case)] += 1
        self.assertGreater(counts[verdicts.AGREES], 0)
        self.assertGreaterEqual(verdicts.agreement(counts), verdicts.LEAST_AGREEMENT)

    def waits(self, name, steps):
        """For each step, after which step it ended."""
        ends = play_on_rundb(BIN / f"rundb-{name}", "repeatable-read", steps)["ends"]
        self.assertFalse([result for result, _ in ends if result.startswith("aborted")])
        return {step: steps[moment] for step, (_, moment) in zip(steps, ends)}

    def test_only_eight_gap_locks_pass_a_waiting_insert(self):
        readers = [f"T{number}" for number in range(3, 12)]
        steps = ["T1 lock 15", "T2 insert 13 1"] + [f"{reader} lock 15" for reader in readers]
        steps += [f"{name} commit" for name in ["T1", *readers, "T2"]]
        for name in PROTOCOLS:
            ended_after = self.waits(name, steps)
            self.assertEqual(ended_after["T10 lock 15"], "T10 lock 15", name)
            self.assertEqual(ended_after["T2 insert 13 1"], "T10 commit", name)
            self.assertEqual(ended_after["T11 lock 15"], "T10 commit", name)

    def test_only_sixteen_heavier_waiters_pass_the_first(self):
        heavy = range(101, 119)
        steps = ["T1 lock 10", "T2 lock 10"]
        for key in heavy:
            steps += [f"T{key} insert {key} 1", f"T{key + 100} lock {key}", f"T{key} lock 10"]
        order = [1, *heavy[:16], 2, *heavy[16:], *(key + 100 for key in heavy)]
        steps += [f"T{number} commit" for number in order]
        for name in PROTOCOLS:
            ended_after = self.waits(name, steps)
            for before, number in zip(order, order[1:2 + len(heavy)]):
                self.assertEqual(ended_after[f"T{number} lock 10"], f"T{before} commit", name)
