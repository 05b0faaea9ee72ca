"""The command line, and bad input."""

import re
import shutil

from support import ALL_PROTOCOLS, PROTOCOLS, ROOT, RUNDB, TWO_PROTOCOLS
from support import RundbTest, not_under_tsan


@not_under_tsan
class Usage(RundbTest):
    def test_help_and_the_manual_cover_every_option(self):
        text, _ = self.rundb("--help all")
        tables = [path for top in ("system", "concurrency_control", "benchmarks")
                  for path in (ROOT / top).rglob("*.def")]
        for table in tables:
            # A folder's own options are on its own page.
            own = table.name in ("protocol.def", "workload.def")
            pages = [table.with_name("README.md")] if own else ROOT.glob("docs/*.md")
            manual = "".join(page.read_text() for page in pages)
            rows = table.read_text()
            for name in re.findall(r'^(?:SETTING|CONTROL|OPTION)\(\w+, "([^"]+)"', rows, re.M):
                self.assertIn(f"\n  --{name} ", text)
                self.assertTrue(f"--{name}" in manual, f"the manual of {table} lacks --{name}")
        for name in ALL_PROTOCOLS + ["sysbench", "fit"]:
            self.assertIn(f"\n  {name} ", text)

    def test_help_is_one_screen_whose_topics_cover_every_option(self):
        text, _ = self.rundb("--help")
        self.assertLessEqual(len(text.splitlines()), 60)
        self.assertLessEqual(max(map(len, text.splitlines())), 100)
        listing = text[text.index("  a protocol"):text.index("\n  all ")]
        topics = re.findall(r"[\w-]+", re.sub(r"a (protocol|workload|subject)", "", listing))
        self.assertLess(set(ALL_PROTOCOLS), set(topics))
        pages = "".join(self.rundb(f"--help {topic}")[0] for topic in topics)
        terms = [set(re.findall(r"^  --\S+", each, re.M))
                 for each in (pages, self.rundb("--help=ALL")[0])]
        self.assertEqual(*terms)

    def test_a_topic_shows_only_its_own_options(self):
        for words in ("--help bamboo", "-h Bamboo", "schedule --help bamboo"):
            text, _ = self.rundb(words)
            self.assertIn("--retire-delta", text)
            self.assertNotIn("--batch-size", text)
        self.assertIn("neworder-payment", self.rundb("--help tpcc")[0])
        self.assertNotIn("neworder-payment", self.rundb("--help ycsb")[0])
        self.assertIn("default 50s", self.rundb("--help lock-timeout")[0])

    def test_list_prints_a_name_for_each_folder(self):
        for kind, pattern in (("protocols", "concurrency_control/*/protocol.def"),
                              ("workloads", "benchmarks/*/workload.def")):
            names = {re.search('"(.*?)"', path.read_text())[1] for path in ROOT.glob(pattern)}
            self.assertLessEqual(names, set(self.rundb(f"list {kind}")[0].split("\n")))
        for words in ("list", "list options", "list protocols workloads"):
            self.assert_refused(words, "protocols|workloads")

    def test_version_names_the_protocol_that_cc_executes(self):
        for protocol in PROTOCOLS:
            out, _ = self.rundb(f"--version --cc {protocol}")
            self.assertRegex(out, rf"^rundb \(HotRow\) \d+\.\d+.*, {protocol}, ")

    def test_any_letter_case_either_form_and_the_last_wins(self):
        row = self.row(
            "--CC=2PL --Workload SysBench --MIX Zipf-Update --group-commit=OFF --txns 9 --txns=5"
            " --commit-delay 0.0015MS"
        )
        columns = "cc workload mix group_commit committed commit_delay_us".split()
        self.assertEqual(
            [row[column] for column in columns], "2pl sysbench zipf-update off 5 1.5".split()
        )

    def test_bad_input_names_the_option_and_what_it_accepts(self):
        cases = {
            "--thread 2": ["--thread;", "did you mean --threads?"],
            "--commit_delay=1ms": ["did you mean --commit-delay?"],
            "--frobnicate": ["--frobnicate", "--help"],
            "fit": ["unexpected 'fit'"],
            "--cc mysql": ["--cc", "'mysql'"] + ALL_PROTOCOLS,
            "--workload tpch": ["--workload", "sysbench", "fit"],
            "--mix nothing": ["--mix", "hotspot-update"],
            "--threads 0": ["--threads", "1 to 1024"],
            "--clients -4": ["--clients", "1 to 30000"],
            "--rows 99999999999999999999": ["--rows", "1 to 2000000000"],
            "--duration 5": ["--duration", "unit"],
            "--abort-ratio nan": ["--abort-ratio", "0 to 1"],
            "--group-commit maybe": ["--group-commit", "on or off"],
            "--clients": ["--clients needs a value"],
            "--csv --txns 5": ["--csv needs a value"],
            "--dump=": ["--dump"],
            "--check=yes": ["--check takes no value"],
            "--help nosuch": ["no topic 'nosuch'", "simulation"],
            "--txns 5 --duration 1s": ["--txns", "--duration"],
            "--txns 5 --warmup 1s": ["--txns", "--warmup"],
            "--workload fit --theta 1": ["--theta", "fit", "sysbench"],
            "--hot-rows 2": ["--hot-rows", "fit"],
            "--clients 30000 --rows 9 --memory-limit 100MiB": ["--clients", "clients fit"],
        }
        for options, words in cases.items():
            with self.subTest(options):
                self.assert_refused(f"--csv new.csv --dump new {options}", *words)

    def test_a_table_that_cannot_fit_is_refused_with_a_size_that_does(self):
        options = "--threads 2 --txns 10 --memory-limit 8MiB --rows"
        message = self.assert_refused(f"{options} 2000000000", "--rows", "--memory-limit")
        rows = re.search(r"about (\d+) rows fit", message)[1]
        self.assertGreater(int(rows), 10000)
        self.assertEqual(self.row(f"{options} {rows}")["memory_limit_bytes"], str(8 << 20))

    def test_another_protocols_option_leaves_its_cell_empty(self):
        rows = {
            protocol: self.row(f"--cc {protocol} --txns 5 --warmup 0 --batch-size 3")
            for protocol in TWO_PROTOCOLS
        }
        self.assertEqual(rows["group-lock"]["batch_size"], "3")
        self.assertEqual(rows["2pl"]["batch_size"], "")
        fit = self.row("--workload fit --txns 5")
        self.assertEqual((fit["mix"], fit["hot_rows"], rows["2pl"]["hot_rows"]), ("", "1", ""))
        for row in rows.values():
            self.assertEqual(list(row), list(fit))

    def test_a_missing_or_misnamed_sibling_is_reported(self):
        lone = shutil.copy(RUNDB, self.folder / "rundb")
        self.assert_refused("--cc 2pl", "--cc 2pl", "rundb-2pl", "No such file", binary=lone)
        shutil.copy(RUNDB, self.folder / "rundb-2pl")
        self.assert_refused("--cc 2pl", "holds group-lock", binary=lone)
