"""A protocol and a workload that were made as release 6c8e02d's guides said still build."""

import shutil

from checkout import RELEASED, CheckoutTest, binary


class ReleasedCode(CheckoutTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        shutil.copytree(RELEASED / "checkout", cls.root, dirs_exist_ok=True)
        cls.make("CC_ALG=MY_LOCK", "rundb", binary("my-lock-simulated"), binary("silo"))

    def test_the_protocol_has_its_own_option_and_a_shared_one(self):
        columns = ["cc", "lock_tries", "backoff_us", "lock_timeout_us"]
        row = self.row("--workload bank --backoff 2ms")
        self.assertEqual([row[name] for name in columns], ["my-lock", "3", "2000", ""])
        row = self.row("--workload bank --cc silo --lock-tries 5")
        self.assertEqual([row[name] for name in columns], ["silo", "", "1000", ""])
        self.assertIn("--lock-tries", self.call("./rundb", "--help", "my-lock"))
        self.assertIn("200 schedules", self.call("./rundb", "explore", "--schedules=200"))

    def test_the_workload_runs_and_recovers_its_released_log(self):
        self.assertEqual(self.row("--workload counters --rows 3")["rows"], "3")
        out = self.call("./rundb", "recover", "--log-dir", RELEASED / "logs/counters")
        self.assertRegex(out, r"committed +20\n(.*\n)*verified +ok")

    def test_rows_for_our_own_folders_add_nothing(self):
        for kind in ("protocols", "workloads"):
            names = self.call("./rundb", "list", kind).split()
            self.assertEqual(len(set(names)), len(names))

    def test_every_released_header_has_its_path(self):
        headers = (RELEASED / "headers").read_text().split()
        self.assertEqual([name for name in headers if not (self.root / name).exists()
                          and not (self.root / "build/include" / name).exists()], [])
        forwarders = [*self.root.glob("build/include/concurrency_control/**/*.h"),
                      *self.root.glob("build/include/benchmarks/*.h")]
        self.assertTrue(forwarders)
        for file in forwarders:
            self.assertTrue((self.root / file.read_text().split('"')[1]).exists(), file)
