"""--csv on a results file that lacks some of this build's columns."""

import csv
import fcntl
import os
import signal
from pathlib import Path

from support import RELEASED, SMALL, RundbTest, file_size_limit, not_under_tsan, read_csv
from support import wait_until

APPEND = f"{SMALL} --txns 10 --csv r.csv"


def without_last_column(text):
    return "".join(line.rpartition(",")[0] + "\n" for line in text.splitlines())


def waits_for_a_lock(process):
    lines = map(str.split, Path("/proc/locks").read_text().splitlines())
    return any("->" in words and str(process.pid) in words for words in lines)


@not_under_tsan
class Widening(RundbTest):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "r.csv"
        self.old = without_last_column((RELEASED / "results.csv").read_text())
        self.path.write_text(self.old)

    def assert_appends(self, text):
        """Each old line is still there to the byte, and every row is as wide as the header."""
        self.path.write_bytes(text.encode())
        self.rundb(f"{APPEND} --seed 77")
        new = self.path.read_bytes().decode()
        for before, after in zip(text.splitlines(), new.splitlines()):
            self.assertTrue(after.startswith(before), after)
        with open(self.path, newline="", encoding="utf-8-sig") as file:
            self.assertEqual(len({len(cells) for cells in csv.reader(file) if cells}), 1)
        *old, last = [{name.strip().lower(): cell for name, cell in row.items()}
                      for row in read_csv(self.path)]
        self.assertEqual([row["cpu_model"] for row in old], [""] * len(old))
        self.assertEqual((last["seed"], last["committed"]), ("77", "10"))
        self.assertNotEqual(last["cpu_model"], "")
        self.assertEqual(os.listdir(self.folder), ["r.csv"])
        return new, [*old, last]

    def test_columns_that_the_user_added_or_moved(self):
        header, *rows = self.old.splitlines()
        notes = ['"a, ""b""\nc"', "=1+1", '5" disk']
        text = "".join(f"{note},{line}\n" for note, line in zip(["notes", *notes], [header, *rows]))
        _, rows = self.assert_appends(text)
        self.assertEqual([row["notes"] for row in rows], ['a, "b"\nc', "=1+1", '5" disk', ""])

    def test_a_note_past_the_header_stays_out_of_the_new_columns(self):
        self.assertIn(",,slow!,", self.assert_appends(self.old[:-1] + ",,slow!\n")[0])

    def test_the_forms_of_other_programs(self):
        header, _, rows = self.old.partition("\n")
        quoted = ",".join(f'"{name}"' for name in header.split(","))
        for text in (self.old.strip(), f"{quoted}\n{rows}", f"{header.upper()}\n{rows}", header,
                     f"{header.replace(',', ', ')}\n{rows}", f"{header}\n\n{rows}2pl,fit\n"):
            with self.subTest(text[:20]):
                self.assert_appends(text)
        new, _ = self.assert_appends("\ufeff" + self.old.replace("\n", "\r\n"))
        self.assertEqual((new[0], new.count("\n"), new.count("\r\n")), ("\ufeff", 5, 5))

    def test_a_link_and_the_permissions_stay(self):
        self.path.rename(self.folder / "real.csv")
        self.path.symlink_to("real.csv")
        self.path.chmod(0o640)
        self.rundb(APPEND)
        self.assertTrue(self.path.is_symlink())
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o640)
        self.assertEqual(len(read_csv(self.folder / "real.csv")), 4)

    def test_a_dry_run_changes_nothing(self):
        self.rundb(f"{APPEND} --dry-run")
        self.assertEqual(self.contents(), {self.path: self.old.encode()})

    def test_a_full_disk_keeps_the_file_and_shows_the_row(self):
        for room in (100, len(self.old) + 100):
            _, err = self.rundb(APPEND, 1, preexec_fn=file_size_limit(room))
            self.assertIn("left as it is", err)
            self.assertIn("\ngroup-lock,sysbench,", err)
            self.assertEqual(self.contents(), {self.path: self.old.encode()})

    def test_a_kill_in_the_middle_keeps_the_file_and_the_next_run_tidies_up(self):
        text = self.old + self.old.partition("\n")[2] * 20000
        self.path.write_text(text)
        process = self.start(APPEND)
        while process.poll() is None and not any(self.folder.glob(".rundb-wider*")):
            pass
        process.send_signal(signal.SIGKILL)
        process.wait()
        lines = self.path.read_text().splitlines()
        self.assertTrue(all(map(str.startswith, lines, text.splitlines())))
        self.assertIn(len(lines), (60004, 60005))
        self.rundb(APPEND)
        self.assertEqual(self.path.read_text().count("\n"), len(lines) + 1)
        self.assertEqual(os.listdir(self.folder), ["r.csv"])

    def test_runs_that_wait_for_the_old_file_append_to_the_new_one(self):
        runs = [self.start(f"{SMALL} --seed {seed} --duration 3600s --warmup 0 --csv r.csv "
                           f"--workload fit --commit-delay 1ms --ack-log acks{seed}")
                for seed in range(10, 14)]
        wait_until(lambda: sum(path.stat().st_size > 0 for path in self.folder.glob("acks*")) == 4)
        with open(self.path) as old:
            fcntl.flock(old, fcntl.LOCK_EX)
            for run in runs:
                run.terminate()
            wait_until(lambda: all(map(waits_for_a_lock, runs)))
            fcntl.flock(old, fcntl.LOCK_UN)
            for run in runs:
                self.finish(run)
            # A released rundb that had waited for it would refuse this header.
            self.assertEqual(old.read(), "?" + self.old[1:])
        self.assertCountEqual([row["seed"] for row in read_csv(self.path)],
                              ["1", "1", "1", "10", "11", "12", "13"])
