"""What a run counts, and that each option acts. A delay is checked only as a lower bound."""

from support import FEWER_CLIENTS, PROTOCOLS, SMALL, TWO_PROTOCOLS
from support import RundbTest, not_under_tsan, read_csv


class Counts(RundbTest):
    def table(self, name):
        return read_csv(self.folder / f"tables/{name}.csv")

    def column_sum(self, table, column):
        return sum(int(row[column]) for row in self.table(table))

    def test_dumps_agree_with_the_counts_and_across_protocols(self):
        options = "--clients 48 --hot-threshold 2 --commit-delay 20us --abort-ratio 0.02"
        options += f" {FEWER_CLIENTS}"
        outcomes = []
        for protocol in PROTOCOLS:
            for threads in (2, 16) if protocol in TWO_PROTOCOLS else (3,):
                run = f"--cc {protocol} --threads {threads} {options} --txns 500 --dump tables"
                with self.subTest(run):
                    row = self.row(run)
                    self.assertEqual(int(row["committed"]) + int(row["user_aborts"]), 500)
                    self.assertIn(int(row["user_aborts"]), range(1, 30))
                    self.assertEqual(self.column_sum("sbtest", "k"), int(row["committed"]))
                    row = self.row(f"{run} --workload fit --hot-rows 2")
                    journal = [(e["id"], e["account"], e["amount"]) for e in self.table("journal")]
                    self.assertEqual(len(journal), int(row["committed"]))
                    self.assertEqual(
                        self.column_sum("account", "balance"), self.column_sum("journal", "amount")
                    )
                    outcomes.append((self.table("sbtest"), self.table("account"), journal))
        self.assertTrue(all(outcome == outcomes[0] for outcome in outcomes))

    def test_the_seed_fixes_the_dump_whatever_the_protocol(self):
        def dump(options):
            self.row(f"--mix hotspot-read-write --clients 5 --txns 60 --dump tables {options}")
            return self.table("sbtest")

        dumps = [dump(f"--cc {protocol} --seed 7") for protocol in TWO_PROTOCOLS]
        self.assertTrue(all(other == dumps[0] for other in dumps))
        self.assertNotEqual([r["k"] for r in dump("--seed 8")], [r["k"] for r in dumps[0]])

    def test_a_timed_run_leaves_the_warm_up_out_of_the_window_but_in_the_dump(self):
        for protocol in TWO_PROTOCOLS:
            row = self.row(
                f"--cc {protocol} --clients 64 --commit-delay 1ms --abort-ratio 0.02"
                f" --warmup 100ms --duration 50ms --dump tables {FEWER_CLIENTS}"
            )
            self.assertEqual((float(row["seconds"]), row["ended"]), (0.05, "complete"))
            self.assertAlmostEqual(float(row["tps"]), int(row["committed"]) / 0.05, 2)
            self.assertLess(int(row["committed"]), int(row["total_committed"]))
            self.assertEqual(self.column_sum("sbtest", "k"), int(row["total_committed"]))

    def test_counts_need_not_divide_by_the_threads(self):
        for rows, threads, clients, txns in ((1, 3, 2, 7), (101, 7, 10, 3), (1000, 3, 11, 100)):
            row = self.row(
                f"--rows {rows} --threads {threads} --clients {clients} --txns {txns} --dump tables"
            )
            self.assertEqual(int(row["committed"]), txns)
            self.assertEqual([int(r["id"]) for r in self.table("sbtest")], [*range(1, rows + 1)])

    def test_a_window_without_commits_has_empty_latencies(self):
        cases = "--commit-delay 3600s --warmup 0 --duration 20ms", "--abort-ratio 1 --txns 9"
        for options in cases:
            row = self.row(f"--clients 4 {options}")
            self.assertEqual((row["committed"], float(row["tps"])), ("0", 0))
            self.assertEqual({row[f"{name}_us"] for name in ("mean", "p50", "p99", "max")}, {""})
            self.assertFalse({"nan", "-nan", "inf"} & set(row.values()))

    @not_under_tsan
    def test_inserts_that_outgrow_the_memory_limit_fail_the_run(self):
        options = "--workload fit --threads 1 --duration 3600s --memory-limit 4MiB --csv r.csv"
        _, err = self.rundb(f"{SMALL} {options}", 1)
        self.assertIn("--memory-limit", err)
        self.assertEqual(self.contents(), {})


class Options(RundbTest):
    def test_each_delay_is_paid(self):
        least = {"--statement-delay": 3000, "--statement-work": 3000, "--commit-delay": 1000}
        for option, microseconds in least.items():
            row = self.row(f"--clients 1 --txns 5 --txn-length 3 {option} 1ms")
            self.assertGreaterEqual(float(row["mean_us"]), microseconds, option)
            self.assertGreaterEqual(float(row["seconds"]), 5 * microseconds / 1e6, option)
            latencies = [float(row[f"{name}_us"]) for name in ("p50", "p95", "p99", "max")]
            self.assertEqual(latencies, sorted(latencies))

    def test_work_uses_the_cpu_and_a_delay_does_not(self):
        def cpu(option):
            return float(self.row(f"--threads 1 --txns 5 {option} 20ms")["cpu_percent"])

        self.assertGreater(cpu("--statement-work"), cpu("--statement-delay"))

    def test_without_group_commit_dependent_transactions_pay_in_turn(self):
        options = "--threads 1 --clients 20 --txns 60 --hot-threshold 2 --commit-delay 5ms"
        serial = float(self.row(f"{options} --group-commit off")["seconds"])
        self.assertGreaterEqual(serial, 60 * 0.005)
        self.assertLess(float(self.row(f"{options} --group-commit on")["seconds"]), serial)

    def test_lock_waits_and_timeouts_are_counted(self):
        row = self.row("--cc 2pl --clients 4 --txns 8 --commit-delay 5ms --lock-timeout 1ms")
        self.assertGreater(int(row["timeout_aborts"]), 0)
        causes = ("cascade", "deadlock", "timeout", "conflict")
        self.assertEqual(int(row["aborted"]), sum(int(row[f"{c}_aborts"]) for c in causes))
        self.assertGreater(float(row["lock_wait_us"]), 0)
        self.assertGreater(float(row["locks_per_query"]), 0)

    def test_clients_default_to_the_threads(self):
        self.assertEqual(self.row("--threads 3 --txns 3")["clients"], "3")
