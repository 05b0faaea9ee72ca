"""Calls between the files of the driver, and between those of the engine, go one way."""

import graphlib
import subprocess
import unittest

from support import BIN, ROOT, release_only

# These are not optimised across files, so each object shows what its own file calls.
OBJECTS = BIN.parents[1] / "simulated/obj"


def functions(file, kind):
    lines = subprocess.check_output(["nm", file], text=True).splitlines()
    return {words[-1] for words in map(str.split, lines) if words[-2] == kind}


@release_only
class Calls(unittest.TestCase):
    def test_no_file_calls_back_into_its_caller(self):
        for objects, folder in (("core", "system/driver"),
                                ("group-lock", "concurrency_control/engine")):
            files = [OBJECTS / objects / source.relative_to(ROOT).with_suffix(".o")
                     for source in (ROOT / folder).rglob("*.c")]
            homes = {name: file.name for file in files for name in functions(file, "T")}
            calls = {file.name: {homes[name] for name in functions(file, "U") & homes.keys()}
                     for file in files}
            self.assertCountEqual(graphlib.TopologicalSorter(calls).static_order(), calls)
