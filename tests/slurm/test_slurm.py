"""scripts/experiment --slurm against the cluster that with-slurm starts. Its MaxArraySize is 3."""

import os
import signal
import subprocess

from experiment_support import HEAD, ExperimentTest
from support import RUNDB, wait_until

THREE = HEAD + "[options]\nclients = 1, 2, 3\n"


def output_of(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


class Slurm(ExperimentTest):
    def setUp(self):
        self.assertIn("SLURM_CONF", os.environ, "run this by `make test-slurm`")
        super().setUp()

    def hanging(self):
        self.write(THREE)
        runner = self.launch("--slurm", hang=2)
        wait_until(lambda: 2 in self.clients("start"))
        return runner

    def cancel_running_task(self):
        output_of("scancel", output_of("squeue", "-h", "--states=R", "--format=%i").strip())

    def test_the_cluster_listens_on_loopback_only(self):
        addresses = sorted(line.split()[3] for line in output_of("ss", "-Hltn").splitlines())
        self.assertEqual(addresses, ["127.0.0.1:16817", "127.0.0.1:16818"])

    def test_gathers_the_same_csv_from_two_arrays(self):
        self.write(HEAD + "[options]\ncc = 2pl, group-lock\nclients = 1, 4\nrows = 10\n"
                   "threads = 1\ntxns = 50\n")
        out = "it's 100%a `b` \\$c"
        _, err = self.experiment("--slurm", "--sbatch=--comment='my sweep'", rundb=RUNDB, out=out)
        self.assertEqual(err.count("Submitted"), 2)
        self.assertEqual(output_of("squeue", "-h", "--states=all", "-o%k").count("my sweep"), 4)
        self.experiment(rundb=RUNDB)
        columns = ["cc", "clients", "committed", "verified", "series", "x", "point"]
        self.assertEqual(len(self.results(*columns)), 4)
        self.assertEqual(self.results(*columns, out=out), self.results(*columns))

    def test_failed_and_cancelled_tasks_are_reported_and_tried_again(self):
        self.write(THREE)
        runner = self.launch("--slurm", fail=1, hang=2)
        wait_until(lambda: 2 in self.clients("start"))
        self.assertEqual(output_of("squeue", "-h", "--states=R", "--format=%C"), "2\n")
        self.cancel_running_task()
        _, err = self.finish(runner, 1)
        self.assertRegex(err, "2 of 3 points failed.*\n.*verification failed\n.*clients=2")
        self.experiment("--slurm")
        self.assertEqual(self.clients("start"), [1, 2, 3, 1, 2])

    def test_ctrl_c_cancels_the_array(self):
        runner = self.hanging()
        runner.send_signal(signal.SIGINT)
        self.finish(runner, 130)
        wait_until(lambda: not output_of("squeue", "-h"))
        self.assertEqual(self.clients("start"), [1, 2])
        self.experiment("--slurm")
        self.assertEqual(self.clients("end"), [1, 2, 3])

    def test_the_array_of_a_killed_runner_is_awaited(self):
        runner = self.hanging()
        runner.kill()
        self.finish(runner, -signal.SIGKILL)
        second = self.launch("--slurm")
        self.assertIn("Waiting for the Slurm job", second.stderr.readline())
        self.cancel_running_task()
        self.finish(second)
        self.assertEqual(self.clients("end"), [1, 3, 2])
        self.assertEqual(self.results("x"), ["1", "2", "3"])

    def test_a_refused_submission_says_why(self):
        self.write(THREE)
        _, err = self.experiment("--slurm", "--sbatch=--partition=absent", status=1)
        self.assertIn("invalid partition", err)
