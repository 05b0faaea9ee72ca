"""The open loop, timelines and hotspots. Every assertion holds however slow the machine is."""


from support import FEWER_CLIENTS, PROTOCOLS, RundbTest, not_under_tsan, read_csv

PARTS = ["failed_rejected", "failed_expired", "failed_aborted", "failed_late"]
HOTSPOTS = f"--workload hotspots {FEWER_CLIENTS}"
SUMMED = ["offered", "committed", "failed", "aborted", "user_aborts"]


def total(row, columns):
    return sum(int(row[column]) for column in columns)


class FixedRateTest(RundbTest):
    def timeline(self):
        return read_csv(self.folder / "t.csv")

    def assert_adds_up(self, row):
        self.assertEqual(total(row, PARTS), int(row["failed"]))
        self.assertEqual(
            total(row, ["carried_in", "offered"]),
            total(row, ["committed", "user_aborts", "failed", "unfinished"]),
        )
        self.assert_timeline_sums(row, SUMMED)

    def assert_timeline_sums(self, row, columns):
        lines = self.timeline()
        for column in columns:
            self.assertEqual(sum(int(line[column]) for line in lines), int(row[column]), column)
        self.assertAlmostEqual(sum(float(line["seconds"]) for line in lines), float(row["seconds"]))

    def open_row(self, options):
        row = self.row(f"--timeline t.csv {options}")
        self.assert_adds_up(row)
        return row

    def test_even_arrivals_are_exact_however_clients_divide_among_threads(self):
        for clients in (1, 2, 7):
            row = self.open_row(
                f"--rate 10000 --threads 3 --clients {clients} --warmup 10ms --duration 40ms"
                " --interval 10ms --abort-ratio 0.2"
            )
            self.assertEqual(row["offered"], "400")
            self.assertEqual([line["offered"] for line in self.timeline()], ["100"] * 4)

    @not_under_tsan
    def test_txns_is_the_number_of_arrivals(self):
        row = self.open_row("--rate 50000 --arrivals poisson --txns 501")
        columns = "clients offered committed ended backlog deadline_us".split()
        self.assertEqual([row[c] for c in columns], ["256", "501", "501", "complete", "10000", ""])

    def test_a_rate_far_beyond_capacity_is_counted_in_full(self):
        for extra in ("", "--deadline 1us", "--backlog 0"):
            options = f"--rate 1e9 --clients 4 --warmup 5ms --duration 20ms {extra}"
            self.assertEqual(self.open_row(options)["offered"], "20000000")
            offered = int(self.open_row(f"{options} --arrivals poisson")["offered"])
            self.assertAlmostEqual(offered, 20_000_000, delta=8 * 20_000_000**0.5)

    def test_clients_and_backlog_bound_what_is_accepted(self):
        for backlog in (0, 5):
            row = self.open_row(
                f"--rate 1e9 --txns 20 --threads 1 --clients 3 --backlog {backlog}"
            )
            self.assertEqual(int(row["committed"]), 3 + backlog)
            self.assertEqual(int(row["failed_rejected"]), 17 - backlog)

    def test_latency_includes_the_wait_for_a_client(self):
        row = self.open_row("--rate 1e6 --txns 10 --clients 1 --commit-delay 2ms")
        self.assertGreater(float(row["max_us"]), 19_000)

    def test_a_deadline_ends_lock_waits_and_a_late_commit_stays(self):
        row = self.open_row(
            "--cc 2pl --rate 1e6 --txns 8 --threads 1 --clients 4 --commit-delay 150ms"
            " --deadline 100ms --dump out"
        )
        self.assertEqual([row["committed"], row["failed"], row["aborted"]], ["0", "8", "0"])
        self.assertLessEqual(int(row["failed_late"]), 1)
        updates = sum(int(line["k"]) for line in read_csv(self.folder / "out/sbtest.csv"))
        self.assertEqual([row["failed_late"], row["total_committed"]], [str(updates)] * 2)

    def test_abandoned_transactions_leave_every_protocol_live_and_serializable(self):
        for protocol in PROTOCOLS:
            with self.subTest(protocol):
                row = self.open_row(
                    f"--cc {protocol} --workload register --rows 4 --rate 20000 --txns 400"
                    " --clients 16 --statement-delay 50us --deadline 3ms --abort-ratio 0.1"
                    " --hot-threshold 2 --aria-fallback on --check"
                )
                self.assertEqual([row["offered"], row["unfinished"]], ["400", "0"])
                self.open_row(f"--cc {protocol} {HOTSPOTS} --txns 400 --check")

    def test_a_closed_loop_has_a_timeline_too(self):
        for length in ("--txns 2000 --interval 1ms", "--warmup 5ms --duration 25ms --interval 9ms"):
            row = self.row(f"--cc 2pl --workload bank --clients 8 --timeline t.csv {length}")
            self.assert_timeline_sums(row, ["committed", "aborted", "user_aborts"])
            line = self.timeline()[0]
            cells = [row["offered"], row["backlog"], line["failed"], line["batch_size"]]
            self.assertEqual(cells, [""] * 4)

    def test_hotspots_shows_its_defaults_and_the_users_options_win(self):
        short = f"{HOTSPOTS} --duration 20ms --warmup 0"
        on, larger = "8000us:group-locking=on", "15400us:batch-size=64"
        for options, switch, change in [
            ("", "off", f"{on} {larger}"),
            ("--group-locking on", "on", larger),
            ("--batch-size 3", "off", on),
            ("--change 1ms:batch-size=2", "off", "1ms:batch-size=2"),
        ]:
            row = self.open_row(f"{short} {options}")
            cells = [row[c] for c in ("rate", "handover", "group_locking", "change")]
            self.assertEqual(cells, ["4000", "durable", switch, change])
            types = [f"{t}_committed" for t in ("merchant_payment", "red_envelope", "purchase")]
            self.assertEqual(total(row, types), int(row["committed"]))
        self.assertEqual(self.row("--txns 1")["purchase_committed"], "")

    def test_the_bursts_scale_to_the_window(self):
        self.open_row(f"{HOTSPOTS} --arrivals even --rate 1e4 --duration 100ms --warmup 0")
        offered = [int(line["offered"]) for line in self.timeline()]
        for index, expected in [(4, 10), (12, 20), (30, 25), (40, 10), (66, 45), (87, 60)]:
            self.assertAlmostEqual(offered[index], expected, delta=1)

    @not_under_tsan
    def test_refusals(self):
        for option in ("--backlog 5", "--deadline 1ms", "--arrivals even"):
            self.assert_refused(option, option.split()[0], "--rate")
        self.assert_refused("--rate 0", "--rate")
        self.assert_refused("--interval 1s", "--timeline")
        self.assert_refused("--timeline t.csv --interval 1ms --duration 11s", "10000 rows")
        self.assert_refused("--timeline t.csv --csv ./t.csv", "--timeline", "--csv")
        self.assert_refused("--timeline sbtest.csv --dump .", "--timeline", "--dump")
        self.assert_refused("--workload register --timeline t --history t", "--history")
        self.assert_refused("--timeline missing/t.csv", "--timeline", "No such file")
        self.assert_refused("--timeline -", "standard output")
