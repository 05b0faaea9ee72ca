"""rundb schedule's command line. tests/protocol/ runs the schedules themselves."""

from support import ROOT, RundbTest, not_under_tsan

EXAMPLE = (ROOT / "tests/schedules/cascade-to-a-waiting-commit.schedule").read_text()


@not_under_tsan
class ScheduleTest(RundbTest):
    def setUp(self):
        super().setUp()
        self.file = self.folder / "file"
        self.file.write_text(EXAMPLE)

    def test_the_manual_shows_what_a_file_from_windows_gives(self):
        self.file.write_bytes(EXAMPLE.upper().replace("\n", "\r\n").encode("utf-16"))
        out, err = self.rundb("schedule file")
        self.assertEqual(err, "")
        shown = "".join(f"    {line}\n" for line in out.splitlines())
        self.assertIn(f"--cc group-lock\n{shown}\n", (ROOT / "docs/schedules.md").read_text())

    def test_a_comment_may_be_in_any_code_page(self):
        self.file.write_bytes("row 1 = 7 # 500 µs\nT1 read 1\n".encode("cp1252"))
        self.assertIn("T1 read 1 -> 7\n", self.rundb("schedule file")[0])

    def test_options_reach_another_protocol_from_either_side_of_the_file(self):
        self.file.write_text("row 1 = 1 hot\nT1 add 1 1\nT2 read 1\nT2 add 1 1\n")
        out, _ = self.rundb("schedule --cc 2pl file --isolation=read-committed")
        self.assertEqual(
            out.splitlines(),
            [
                "T1 add 1 1 -> 2",
                "T2 read 1 -> 1",
                "T2 add 1 1 -> waits",
                "T2 add 1 1 -> aborted (timeout)",
                "T1 end -> rolled back",
                "final 1=1",
            ],
        )

    def test_bad_usage_is_refused(self):
        self.assert_refused("schedule", "no file")
        self.assert_refused("schedule file other", "other")
        self.assert_refused("schedule file --clients 4", "--clients", "no effect")

    def test_nothing_of_a_bad_file_runs(self):
        self.assert_refused("schedule missing", "missing", "No such file")
        self.assert_refused("schedule .", "directory")
        self.file.write_text("row 1 = 1\nT1 read 1\nT1 jump\n")
        self.assert_refused("schedule file", "file, line 3", "jump")
        self.file.write_text("#" * 2**20 + "\n")
        self.assert_refused("schedule file", "limit of 1048576 bytes")
