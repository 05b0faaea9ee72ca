"""YCSB from the command line: its files, its options, and runs under every protocol."""

import csv

from support import BIN, PROTOCOLS, RundbTest, not_under_tsan, read_csv

YCSB = "--workload ycsb --threads 1"
FILE = f"{YCSB} --properties file"
SAMPLE = """\
# caf\u00e9 \\
recordcount = 7
  ! another comment
recordcount:5\\
    0
operationcount 200
workload=com.yahoo.ycsb.workloads.CoreWorkload
field\\u0063ount=3 \t
readproportion=0.25
scanproportion=.5
insertproportion=1e-1
requestdistribution=hot\\spot
hotspotopnfraction=0.9
maxscanlength=9
readallfields=FALSE"""
SAMPLE_CELLS = {
    "mix": "core",
    "rows": "50",
    "txns": "200",
    "txn_length": "1",
    "theta": "",
    "fields": "3",
    "field_bytes": "100",
    "read_proportion": "0.25",
    "update_proportion": "0.05",
    "insert_proportion": "0.1",
    "scan_proportion": "0.5",
    "read_modify_write_proportion": "0",
    "request_distribution": "hotspot",
    "hotspot_data_fraction": "0.2",
    "hotspot_operation_fraction": "0.9",
    "min_scan_length": "1",
    "max_scan_length": "9",
    "scan_length_distribution": "uniform",
    "insert_order": "hashed",
    "read_all_fields": "off",
    "write_all_fields": "off",
}


class YcsbTest(RundbTest):
    def save(self, text, encoding="utf-8"):
        (self.folder / "file").write_bytes(text.encode(encoding))

    def cells(self, options):
        out, err = self.rundb(f"{options} --csv -")
        self.assertEqual(err, "")
        (row,) = csv.DictReader(out.splitlines())
        return {column: row[column] for column in SAMPLE_CELLS}

    @not_under_tsan
    def test_a_file_reads_the_same_however_it_was_saved(self):
        for encoding in ["utf-8", "utf-8-sig", "latin-1", "utf-16", "utf-16-be"]:
            for ending in ["\n", "\r\n"]:
                with self.subTest(encoding=encoding, ending=ending):
                    self.save(SAMPLE.replace("\n", ending), encoding)
                    self.assertEqual(self.cells(FILE), SAMPLE_CELLS)

    @not_under_tsan
    def test_the_cells_repeat_the_run_without_the_file(self):
        self.save(SAMPLE)
        cells = self.cells(f"{FILE} --write-ratio 0.3 --dump first")
        options = [f"--{name.replace('_', '-')}={cell}" for name, cell in cells.items() if cell]
        self.assertEqual(self.cells(f"{YCSB} {' '.join(options)} --dump second"), cells)
        rows = read_csv(self.folder / "first/usertable.csv")
        self.assertGreater(len(rows), 50)
        self.assertEqual(rows, read_csv(self.folder / "second/usertable.csv"))

    @not_under_tsan
    def test_options_win_over_the_file(self):
        self.save(SAMPLE)
        self.assertEqual(self.cells(f"{FILE} --rows 9")["rows"], "9")
        self.assertEqual(self.cells(f"{FILE} --txns 9")["txns"], "9")
        self.assertEqual(self.cells(f"{FILE} --txn-length 3")["txns"], "67")
        self.assertEqual(self.cells(f"{FILE} --duration 100ms --warmup 0")["txns"], "")
        self.assertEqual(self.cells(f"{FILE} --write-ratio 0")["insert_proportion"], "0")

    @not_under_tsan
    def test_keys_that_do_nothing_get_a_warning(self):
        self.save("recordcount=5\nthreadcount=4\nmaxscanlength=3\n")
        _, err = self.rundb(f"{FILE} --txns 1")
        self.assertRegex(err, "warning: file, line 2: 'threadcount'")
        self.assertRegex(err, "warning: file, line 3: 'maxscanlength'")

    @not_under_tsan
    def test_a_bad_value_gets_its_line(self):
        for line in [
            "recordcount=0",
            "recordcount=1,000",
            "recordcount=\\\n1.5",
            "recordcount",
            "operationcount=-1",
            "readproportion=nan",
            "readproportion=1.5",
            "readallfields=yes",
            "requestdistribution=exponential",
            "workload=site.ycsb.workloads.RestWorkload",
            "table=\\u12",
        ]:
            with self.subTest(line):
                self.save(f"# first\n\n{line}\nfieldcount=1\n")
                self.assert_refused(FILE, "file, line 3")

    @not_under_tsan
    def test_no_output_replaces_the_file(self):
        self.save("recordcount=5\noperationcount=5\n")
        for option in ("--timeline", "-o"):
            self.assert_refused(f"{FILE} {option} file", f"{option} would replace", "--properties")

    @not_under_tsan
    def test_a_file_without_a_workload_is_refused(self):
        self.save("# nothing\n")
        self.assert_refused(FILE, "none of", "recordcount")

    @not_under_tsan
    def test_conflicting_and_unused_options_are_refused(self):
        self.save("recordcount=5\noperationcount=5\n")
        for options, word in {
            "--rows 15": "--txn-length",
            "--mix g": "a to f",
            "--read-proportion 1": "--read-proportion",
            "--mix a --max-scan-length 5": "--max-scan-length",
            "--mix core --theta 1": "--theta",
            "--mix a --write-ratio 1 --read-proportion 1": "--write-ratio",
            "--mix c --read-proportion 0": "all 0",
            "--mix e --min-scan-length 101": "--max-scan-length",
            "--fields 1000 --field-bytes 1000": "65536",
            "--mix a --properties file": "--properties",
            "--properties file --warmup 1s": "--duration",
            "--properties file --workload fit": "--properties",
            "--properties absent": "absent",
        }.items():
            with self.subTest(options):
                self.assert_refused(f"{YCSB} {options}", word)

    @not_under_tsan
    def test_the_dump_starts_with_the_key(self):
        self.rundb(f"{YCSB} --rows 20 --fields 2 --txns 9 --dump .")
        rows = read_csv(self.folder / "usertable.csv")
        self.assertEqual(list(rows[0]), ["ycsb_key", "field0", "field1"])
        self.assertEqual([int(row["ycsb_key"]) for row in rows], list(range(20)))
        self.assertRegex(rows[0]["field1"], "^[a-p]{10}$")

    @not_under_tsan
    def test_inserts_stop_at_the_memory_limit(self):
        options = "--mix d --rows 10 --insert-proportion 1 --txns 1000000 --memory-limit 16MiB"
        _, err = self.rundb(f"{YCSB} {options}", 1)
        self.assertIn("--memory-limit", err)

    def test_every_protocol_is_serializable(self):
        everything = (
            "--mix d --update-proportion 0.5 --read-modify-write-proportion 0.5"
            " --insert-proportion 0.3 --txn-length 4"
        )
        common = "--rows 50 --clients 6 --txns 200 --statement-delay 1us --abort-ratio 0.1 --check"
        scans = f"{everything} --scan-proportion 0.3 --max-scan-length 5"
        for protocol in PROTOCOLS:
            for mix in ["--txn-length 4", everything, scans]:
                with self.subTest(protocol=protocol, mix=mix):
                    self.rundb(f"{YCSB} {common} {mix}", binary=BIN / f"rundb-{protocol}")
