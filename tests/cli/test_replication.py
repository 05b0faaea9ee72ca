"""Primaries and replicas as real processes, on loopback."""

import csv
import ctypes
import ctypes.util
import os
import random
import signal
import socket
import struct
import time
from pathlib import Path

from support import FEWER_CLIENTS, WATCHDOG_SECONDS, RundbTest, not_under_tsan, read_csv

FIT = "--workload fit --rows 100 --threads 2 --clients 32"
GREETING = struct.pack("<4sHHQ", b"HRRP", 1, 0, 0)
HEADER = struct.Struct("<4sHHIIQQQ")
HEADER_BYTES = HEADER.size + 8
REPLY = struct.Struct("<4sIQQ32x")
DESCRIPTION, LOADED, END = 1, 2, 5
SAME_TABLES, OTHER_TABLES, BAD_STREAM, CANNOT_LOAD = 1, 2, 3, 4

XXH3 = ctypes.CDLL(ctypes.util.find_library("xxhash")).XXH3_64bits
XXH3.argtypes = [ctypes.c_char_p, ctypes.c_size_t]
XXH3.restype = ctypes.c_uint64


def frame(kind, payload, txns=0, first=1, size=None, durable=0):
    size = len(payload) if size is None else size
    header = HEADER.pack(b"HRLG", 1, kind, size, txns, first, durable, XXH3(payload, len(payload)))
    return header + struct.pack("<Q", XXH3(header, len(header))) + payload


def split_frames(log):
    frames = []
    while log:
        size = HEADER_BYTES + HEADER.unpack_from(log)[3]
        frames.append(log[:size])
        log = log[size:]
    return frames


def with_payload(original, payload, durable=0):
    _, _, kind, _, txns, first, _, _ = HEADER.unpack_from(original)
    return frame(kind, payload, txns, first, durable=durable)


def contents(log):
    """The frames, but for how much of their file was durable."""
    return [with_payload(each, each[HEADER_BYTES:]) for each in split_frames(log)]


def flip_bit(data, chance):
    changed = bytearray(data)
    changed[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
    return bytes(changed)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class ReplicationTest(RundbTest):
    def start_replica(self, name="copy"):
        process = self.start(f"replica --log-dir {name} --dump {name}-tables --threads 3")
        label, address = process.stdout.readline().split()
        self.assertEqual(label, "listening")
        self.assertRegex(address, r"^127\.0\.0\.1:\d+$")
        return process, address

    def wait_until(self, condition):
        deadline = time.monotonic() + WATCHDOG_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def start_primary(self, options, **popen):
        """Returns once it has acknowledged some transactions."""
        acks = self.folder / "acks"
        primary = self.start(
            f"{FIT} --log-dir log --ack-log acks --warmup 0 --duration 600s {options}", **popen
        )
        self.wait_until(lambda: acks.exists() and acks.stat().st_size > 1000)
        return primary

    def tables(self, name):
        return {path.name: path.read_bytes() for path in (self.folder / name).iterdir()}

    def assert_acknowledged_are_in(self, log):
        self.rundb(f"recover --log-dir {log} --dump recovered")
        kept = {row["id"] for row in read_csv(self.folder / "recovered/journal.csv")}
        acknowledged = set((self.folder / "acks").read_text().split("\n")[:-1])
        self.assertTrue(acknowledged)
        self.assertEqual(acknowledged - kept, set())


class Agreement(ReplicationTest):
    def test_both_sides_end_with_the_same_tables(self):
        cases = [
            (workload, mode, replication)
            for workload in ("fit", "bank")
            for mode, replication in (("hot-serial", "sync"), ("parallel", "async"))
        ]
        for number, (workload, mode, replication) in enumerate(cases):
            with self.subTest(workload=workload, mode=mode):
                replica, address = self.start_replica(f"copy{number}")
                row = self.row(
                    f"--workload {workload} --clients 32 --txns 500 --abort-ratio 0.02 "
                    f"--log-dir log{number} --dump own{number} --replica-address {address} "
                    f"--replica-apply {mode} --replication {replication} {FEWER_CLIENTS}"
                )
                out, _ = self.finish(replica)
                self.assertIn("verified     ok", out)
                self.assertIn("in parallel" if mode == "parallel" else "on one thread", out)
                self.assertEqual(self.tables(f"copy{number}-tables"), self.tables(f"own{number}"))
                self.assertEqual((row["replicas"], row["replicas_lost"]), ("1", "0"))
                self.assertGreaterEqual(int(row["max_lag_txns"]), int(row["final_lag_txns"]))
                self.assertGreater(int(row["final_lag_txns"]), 0)

    def test_local_replicas_hold_the_deciding_log_and_the_delay_is_paid(self):
        row = self.row(
            f"{FIT} --txns 32 --log-dir log --log-layout merged --replicas 2 --network-delay 20ms"
        )
        self.assertGreaterEqual(float(row["mean_us"]), 20000)
        log = contents((self.folder / "log/merged.log").read_bytes())
        for name in ("replica-1", "replica-2"):
            self.assertEqual(contents((self.folder / "log" / name / "binlog").read_bytes()), log)

    def test_ctrl_c_on_the_process_group_gives_a_clean_result(self):
        primary = self.start_primary("--replicas 1", start_new_session=True)
        os.killpg(primary.pid, signal.SIGINT)
        out, err = self.finish(primary)
        self.assertEqual(err, "")
        self.assertIn("1 ended with the same tables", out)


class Faults(ReplicationTest):
    def test_a_killed_primary_takes_its_replicas_along_and_loses_nothing(self):
        primary = self.start_primary("--replicas 1")
        children = Path(f"/proc/{primary.pid}/task/{primary.pid}/children").read_text().split()
        self.assertTrue(children)
        primary.kill()
        self.finish(primary, -signal.SIGKILL)
        self.wait_until(lambda: not any(map(is_running, children)))
        self.assert_acknowledged_are_in("log/replica-1")

    def test_a_killed_sync_replica_fails_the_run(self):
        replica, address = self.start_replica()
        primary = self.start_primary(f"--replica-address {address}")
        replica.kill()
        self.assertIn(f"lost the replica at {address}", self.finish(primary, 1)[1])
        self.assert_acknowledged_are_in("copy")

    def test_a_silent_sync_replica_fails_the_run_though_another_answers(self):
        replica, address = self.start_replica()
        _, other = self.start_replica("other")
        primary = self.start_primary(f"--replica-address {other},{address} --replica-timeout 1s")
        replica.send_signal(signal.SIGSTOP)
        self.assertIn(f"{address}: it was silent", self.finish(primary, 1)[1])

    def test_a_killed_async_replica_is_a_warning(self):
        replica, address = self.start_replica()
        primary = self.start_primary(f"--replica-address {address} --replication async --csv -")
        replica.kill()
        self.assertIn("warning: lost the replica", primary.stderr.readline())
        primary.send_signal(signal.SIGINT)
        (row,) = csv.DictReader(self.finish(primary)[0].splitlines())
        self.assertEqual((row["replicas_lost"], row["max_lag_txns"]), ("1", ""))

    def test_other_tables_fail_even_an_async_run(self):
        server = self.enter(socket.create_server(("127.0.0.1", 0)))
        server.settimeout(WATCHDOG_SECONDS)
        port = server.getsockname()[1]
        primary = self.start(
            f"{FIT} --txns 10 --log-dir log --replication async --replica-address {port}"
        )
        connection = self.enter(server.accept()[0])
        stream = self.enter(connection.makefile("rb"))
        self.assertEqual(stream.read(len(GREETING)), GREETING)
        kind = size = 0
        while kind != END:
            connection.sendall(REPLY.pack(b"HRRA", 0, size, 0))
            _, _, kind, length, *_ = HEADER.unpack_from(stream.read(HEADER_BYTES))
            size += HEADER_BYTES + len(stream.read(length))
        connection.sendall(REPLY.pack(b"HRRA", OTHER_TABLES, size, 10))
        self.assertIn("its tables differ", self.finish(primary, 1)[1])

    def test_bad_usage(self):
        (self.folder / "used/replica-2").mkdir(parents=True)
        (self.folder / "used/replica-2/binlog").write_text("kept")
        for options, words in {
            "--replicas 1": "--log-dir",
            "--replicas 2 --log-dir used": "replica-2 already holds a log",
            "--log-dir log --network-delay 1ms": "--network-delay needs replicas",
            "--log-dir log --replication async": "--replication needs replicas",
            "--log-dir log --replicas 1 --replica-address 1": "give one of them",
            "--log-dir log --replica-address 127.0.0.1:65536": "HOST:PORT",
            "--listen 0": "rundb replica",
            "replica": "--log-dir",
            "replica --log-dir log --listen nowhere": "HOST:PORT",
            "replica --log-dir log --clients 2": "--clients",
            "replica --log-dir used/replica-2": "already holds a log",
        }.items():
            with self.subTest(options):
                self.assert_refused(options, words)


class BadStreams(ReplicationTest):
    def setUp(self):
        super().setUp()
        self.rundb(f"{FIT} --txns 100 --log-dir sample")
        self.frames = split_frames((self.folder / "sample/binlog").read_bytes())

    def connect(self, address):
        host, port = address.split(":")
        return socket.create_connection((host, int(port)), timeout=WATCHDOG_SECONDS)

    def verdict(self, address, stream):
        """Sends the stream and waits until the replica closes. None if it gave no verdict."""
        replies = b""
        with self.connect(address) as connection:
            connection.sendall(stream)
            connection.shutdown(socket.SHUT_WR)
            try:
                while more := connection.recv(4096):
                    replies += more
            except ConnectionResetError:
                pass
        return replies and REPLY.unpack(replies[-REPLY.size:])[1] or None

    @not_under_tsan
    def test_a_replica_that_stored_nothing_still_serves_a_primary(self):
        replica, address = self.start_replica()
        description, loaded = self.frames[:2]
        with self.connect(address) as silent:
            self.assertEqual(silent.recv(1), b"")
        for stream, verdict in [
            (b"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", None),
            (struct.pack("<4sHHQ", b"HRRP", 2, 0, 0), BAD_STREAM),
            (GREETING + frame(DESCRIPTION, b"", size=1 << 31), BAD_STREAM),
            (GREETING + frame(DESCRIPTION, b"", size=1 << 24), BAD_STREAM),
            (GREETING + loaded, BAD_STREAM),
            (GREETING + frame(DESCRIPTION, b"dump=elsewhere\n"), CANNOT_LOAD),
            (GREETING + description + frame(LOADED, bytes(8)), OTHER_TABLES),
        ]:
            self.assertEqual(self.verdict(address, stream), verdict)
        chance = random.Random(1)
        for _ in range(8):
            text = flip_bit(description[HEADER_BYTES:], chance)
            self.verdict(address, flip_bit(GREETING[:6], chance) + GREETING[6:] + description)
            self.verdict(address, GREETING + flip_bit(description + loaded, chance))
            self.verdict(address, GREETING + with_payload(description, text))
        self.assertEqual(list((self.folder / "copy").iterdir()), [])
        self.row(f"{FIT} --txns 100 --log-dir log --replica-address {address}")
        self.assertIn("verified     ok", self.finish(replica)[0])

    def test_a_replica_keeps_what_came_before_a_bad_frame_and_refuses_other_primaries(self):
        replica, address = self.start_replica()
        sound = b"".join(self.frames[:3])
        bad = with_payload(self.frames[3], b"\xff" * 40)
        self.assertEqual(self.verdict(address, GREETING + sound + bad), BAD_STREAM)
        _, err = self.rundb(f"{FIT} --txns 10 --log-dir log --replica-address {address}", 1)
        self.assertIn("already holds a log", err)
        replica.send_signal(signal.SIGINT)
        self.assertIn("malformed record", self.finish(replica, 1)[1])
        self.assertEqual(contents((self.folder / "copy/binlog").read_bytes()), contents(sound))

    def test_a_torn_tail_is_judged_by_what_the_replica_had_synced(self):
        replica, address = self.start_replica()
        first, second = self.frames[2:4]
        kept = b"".join(self.frames[:2])
        second = with_payload(second, second[HEADER_BYTES:], durable=len(kept + first))
        self.verdict(address, GREETING + kept + first + second)  # these share one sync
        replica.send_signal(signal.SIGINT)
        self.finish(replica, 1)
        log = self.folder / "copy/binlog"
        stored = split_frames(log.read_bytes())
        self.assertEqual(len(stored), 4)
        stored[2] = bytes(len(first))
        log.write_bytes(b"".join(stored))
        self.rundb("recover --log-dir copy")

    def test_other_final_tables_are_found(self):
        replica, address = self.start_replica()
        stream = b"".join(self.frames[:-1]) + with_payload(self.frames[-1], bytes(8))
        self.assertEqual(self.verdict(address, GREETING + stream), OTHER_TABLES)
        self.assertIn("verified     FAILED", self.finish(replica, 1)[0])

    @not_under_tsan
    def test_fuzzed_records_with_right_checksums_end_in_a_verdict(self):
        chance = random.Random(2)
        for number in range(5):
            replica, address = self.start_replica(f"copy{number}")
            payload = self.frames[2][HEADER_BYTES:]
            for _ in range(4):
                payload = flip_bit(payload, chance)
            frames = self.frames[:2] + [with_payload(self.frames[2], payload)] + self.frames[3:]
            verdict = self.verdict(address, GREETING + b"".join(frames))
            self.assertIn(verdict, (SAME_TABLES, OTHER_TABLES, BAD_STREAM))
            if verdict == BAD_STREAM:
                replica.send_signal(signal.SIGINT)
            self.finish(replica, 0 if verdict == SAME_TABLES else 1)
