"""The paper's figures: their plans, the verdicts, and the report from canned results."""

import re
import sys
from dataclasses import replace

from experiment_support import ExperimentTest
from hotrow.paper import catalog, causes, plan, tables, windows
from hotrow.paper.claims import CLAIMS
from hotrow.paper.findings import published_values
from hotrow.paper.verdicts import Bound, Ranking, Ratio
from hotrow.points import expand
from support import ROOT, read_csv

A, B, C = ("a", "1"), ("b", "1"), ("c", "1")


def points_of(name):
    return expand(catalog.experiment_of(name), [])


def row(series, tps, mode, case="", repeat=1):
    return {"cc": series, "series": series, "x": "1024", "clients": "1024", "tps": str(tps),
            "mode": mode, "case": case, "panel": "", "choice": "", "repeat": str(repeat),
            "seconds": "1", "duration_us": "1000000", "warmup_us": "0", "commit": "abc123",
            "cpu_model": "Some | CPU", "threads": "2"}


class Verdicts(ExperimentTest):
    def test_a_ratio(self):
        for ours, published, verdict in [
            (11, 8, "agrees"), (6, 8, "agrees"), (13, 8, "partly"), (2, 8, "partly"),
            (1.05, 8, "differs"), (0.5, 8, "differs"), (0.85, 1.2, "differs"),
            (0.1, 0.4, "partly"), (0, 8, "differs"),
        ]:
            self.assertEqual(Ratio(A, B).verdict([ours, 1], [published, 1]), verdict, ours)

    def test_a_bound(self):
        tenfold = Bound([A], 10, unit=0.01)
        self.assertEqual(tenfold.show([0.12]), "12x")
        self.assertEqual([tenfold.verdict([x], [0.12]) for x in (0.5, 0.09)], ["agrees", "differs"])

    def test_a_ranking(self):
        ranking = Ranking(A, B, C)
        self.assertEqual(ranking.show([100, 300, 105]), "b > c ≈ a")
        self.assertEqual(ranking.show_with_parts([100, 300, 105]), "b 300 > c 105 ≈ a 100")
        for ours, verdict in [([5, 90, 5.2], "agrees"), ([5, 5.2, 5], "partly"),
                              ([5, 90, 9], "partly"), ([9, 5, 9], "differs")]:
            self.assertEqual(ranking.verdict(ours, [100, 300, 105]), verdict, ours)
        self.assertEqual(ranking.distance([5, 90, 5.2], [100, 300, 105]), 0)
        self.assertLess(*(ranking.distance([5, 90, c], [100, 300, 105]) for c in (6, 9)))

    def test_the_published_numbers_give_the_ratios_that_the_paper_states(self):
        for start, shown in [("22.3x", "22.3x"), ("8.25x", "8.25x"), ("8.2x", "8.25x"),
                             ("7.5x", "7.6x"), ("6.5x", "6.53x"), ("To 3.9x", "3.98x")]:
            (claim,) = (claim for claim in CLAIMS if claim.text.startswith(start))
            self.assertEqual(claim.measure.show(published_values(claim)), shown)


class Plans(ExperimentTest):
    def test_figures_of_the_same_runs_share_all_points(self):
        for names in (["6a", "6b", "6c", "6d"], ["8a", "8b"], ["12a", "12b"]):
            ids = {frozenset(point.id for point in points_of(name)) for name in names}
            self.assertEqual(len(ids), 1, names)

    def test_every_claim_reads_points_that_run(self):
        for claim in CLAIMS:
            read = {(p.series, p.x) for p in points_of(claim.figure) if p.panel == claim.panel}
            self.assertLessEqual(set(claim.measure.places), read, claim.text)

    def test_every_cause_is_tested_and_changes_a_run_of_each_claim_that_names_it(self):
        named = set()
        for claim in CLAIMS:
            read = [p for p in points_of(claim.figure) if claim.reads(p.series, p.x, p.panel)]
            for mode, points in (("measured", read), ("simulated", map(plan.simulated_twin, read))):
                options = [point.options for point in points]
                for cause in claim.causes(mode):
                    named.add(cause.name)
                    self.assertNotEqual([causes.changed(o, [cause], mode) for o in options],
                                        options, (claim.text, mode, cause.name))
        self.assertEqual(named, {cause.name for cause in causes.CAUSES})

    def test_a_change_reaches_only_its_runs_and_costs_add_up(self):
        both = [causes.LOCK_TABLE, causes.HAND_OVER]
        self.assertEqual(causes.changed({"cc": "aria"}, both, "simulated"),
                         {"cc": "aria", "set-cost": "wake-up=64us"})
        self.assertEqual(causes.changed({"cc": "bamboo"}, both, "simulated"),
                         {"cc": "2pl", "set-cost": "commit=5us transaction=49us wake-up=64us"})

    def test_the_reasons_quote_the_published_numbers(self):
        def micros(figure, series, x):
            return 1e6 / tables.published_means(figure)[series, x]

        for series in ("bamboo", "2pl"):
            growth = micros("8a", series, "1024") - micros("8a", series, "8")
            self.assertIn(f"by {growth:.0f} µs", causes.LOCK_TABLE.reason)
        self.assertIn(f"{micros('7b', 'queue-lock', '16'):.0f} µs", causes.SHORTER_HOLD.reason)
        self.assertIn(f"{1e6 / micros('13b', 'no group commit', 'FIT-S'):,.0f} a second",
                      causes.SHARED_ROUND_TRIPS.reason)
        gain = micros("6h", "2pl", "8") / micros("6h", "light-lock", "8") - 1
        self.assertIn(f"{gain:.0%} faster", causes.FASTER_READS.reason)

    def test_a_simulated_point_has_the_profile_and_no_delays(self):
        options = plan.simulated_twin(points_of("9a")[0]).options
        self.assertEqual((options["simulate-cores"], options["profile"]), ("80", "paper"))
        self.assertEqual([key for key in options if key.endswith("-delay")], [])

    def test_the_warm_up_outlasts_the_round_of_the_pilot(self):
        pilot, full = {"seconds": "4", "tps": "512"}, windows.PROFILES["full"]
        options = windows.timed(points_of("7a")[0], pilot, full).options
        self.assertEqual((options["warmup"], options["duration"]), ("2200ms", "740ms"))
        self.assertEqual(windows.timed(points_of("11")[0], None, full).options["duration"], "5s")

    def test_aria_keeps_its_fastest_size_of_those_that_differ(self):
        aria = [p for p in points_of("8a") if p.series == "aria" and p.x in ("8", "64")]
        trials = plan.distinct_batches(aria)
        self.assertEqual([(p.x, p.options["aria-batch-size"]) for p in trials],
                         [("8", "16"), ("64", "16"), ("64", "128")])
        best = plan.tuned(trials, lambda point: int(point.options["aria-batch-size"]))
        self.assertEqual(best, [trials[0], trials[2]])
        self.assertNotEqual(best[0].id, replace(best[0], repeat=2).id)


class Report(ExperimentTest):
    def figures(self, *words, status=0):
        command = [str(ROOT / "scripts/figures"), "--out", "out", *words]
        return self.finish(self.start(command, sys.executable), status)

    def report(self, bamboo, tested):
        """With group-lock at 30,000, and Bamboo at `tested` in the explaining experiment."""
        (claim,) = (claim for claim in CLAIMS if claim.text == "6.5x over Bamboo")
        folder, case = self.folder / "out/figure-8a", causes.name_of(claim.simulated)
        tables.write(folder, tables.RESULTS, [
            row("2pl", 500, "measured"), row("2pl", 1500, "measured", repeat=2),
            row("group-lock", 50_000, "measured"), row("2pl", 4000, "simulated"),
            row("group-lock", 30_000, "simulated"), row("bamboo", bamboo, "simulated")])
        tables.write(folder, tables.EXPLAINING, [row("group-lock", 30_000, "simulated", case),
                                                 row("bamboo", tested, "simulated", case)])
        self.figures("--report-only")
        return (self.folder / "out/README.md").read_text(encoding="utf-8")

    def test_it_has_values_verdicts_origin_and_three_panels(self):
        text = self.report(30_000, 5000)
        self.assertIn("| 7x over 2pl | 7.6x | 50x **partly**: [fast wake-ups](#fast-wake-ups) "
                      "| 7.5x **agrees** |", text)
        self.assertIn("### Fast wake-ups", text)
        self.assertIn("| 6.5x over Bamboo | 6.53x | **not run** | 1x **differs**: ", text)
        self.assertIn("| abc123 |  | Some &#124; CPU | 2 | 2 |", text)
        self.assertIn("steady state: 2pl at 1024 (measured).", text)
        picture = (self.folder / "out/figure-8a/figure.svg").read_text(encoding="utf-8")
        for title in ("Published", "Measured here", "Simulated: 80 cores"):
            self.assertIn(title, picture)

    def test_the_numbers_choose_the_outcomes(self):
        unexplained = "simulated: 6.5x over Bamboo"
        for bamboo, tested, outcome, sentence in [
            (30_000, 5000, "closes it", "beats group locking in 1 of"),
            (30_000, 1000, "crosses it", "| 1x (30,000 / 30,000) | 30x (30,000 / 1,000) |"),
            (30_000, 15_000, "narrows it", "| simulated | 0 | 0 | 1 | 0 | 0 |"),
            (15_000, 14_000, "does not", "Bamboo is behind in all 1"),
        ]:
            text = self.report(bamboo, tested)
            self.assertRegex(text, rf"6.5x over Bamboo \| simulated .* \*\*{outcome}\*\* \|")
            self.assertIn(sentence, text)
            self.assertEqual(unexplained in text, outcome == "does not")

    def test_a_timeline_marks_its_changes(self):
        folder = self.folder / "out/figure-11"
        tables.write(folder, tables.RESULTS,
                     [{**row("group-lock", 9, "measured"), "change": "2500000us:batch-size=64"}])
        tables.write(folder, tables.TIMELINES, [
            {"mode": "measured", "time": time, "seconds": "1", "tps": "9", "offered": "9",
             "failed": "0", "p95_us": "5", "cpu_percent": "1"} for time in "04"])
        self.figures("11", "--report-only")
        self.assertIn('"batch-size=64" right at first 2.5,', (folder / "figure.gp").read_text())

    def test_results_saved_by_a_spreadsheet_give_the_same_report_or_name_the_bad_cell(self):
        text = self.report(30_000, 5000)
        path = self.folder / "out/figure-8a/results.csv"
        saved = path.read_text().replace(",", ";")
        path.write_text(saved, encoding="utf-16", newline="\r\n")
        self.figures("--report-only")
        self.assertEqual((self.folder / "out/README.md").read_text(encoding="utf-8"), text)
        path.write_text(saved.replace("50000", "50,000.0"))
        self.assertIn("tps is '50,000.0'", self.figures("--report-only", status=2)[1])

    def test_every_column_that_a_figure_plots_is_checked_to_be_a_number(self):
        texts = [y.formula.text for name in catalog.NAMES for y in catalog.experiment_of(name).ys]
        names = re.findall(r"[a-z]\w+", " ".join(texts + [claim.y for claim in CLAIMS]))
        self.assertLessEqual(set(names), set(tables.NUMBERS))

    def test_a_file_with_other_columns_and_an_unknown_figure_are_refused(self):
        self.figures("--report-only", status=2)
        self.figures("14z", status=2)
        tables.write(self.folder / "out/figure-8a", tables.RESULTS, [{"name": "x"}])
        self.figures("--report-only", status=2)
        self.assertEqual(read_csv(self.folder / "out/figure-8a/results.csv"), [{"name": "x"}])
