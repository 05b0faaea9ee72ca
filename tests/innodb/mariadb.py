"""A private MariaDB in a scratch folder, and just enough of its wire protocol to query it."""

import contextlib
import getpass
import os
import shutil
import socket
import struct
import subprocess
import tempfile
import time
from pathlib import Path

WATCHDOG_SECONDS = 60
PROTOCOL_41_WITH_FOUND_ROWS = 0x8202
QUERY = b"\x03"


class SqlError(Exception):
    def __init__(self, packet):
        super().__init__(packet[9:].decode())
        (self.number,) = struct.unpack_from("<H", packet, 1)


def take_number(data):
    """Returns the length-encoded number at the start, and the rest."""
    size = {0xFC: 2, 0xFD: 3, 0xFE: 8}.get(data[0])
    if not size:
        return data[0], data[1:]
    return int.from_bytes(data[1:1 + size], "little"), data[1 + size:]


def split_row(data):
    row = []
    while data:
        if data[0] == 0xFB:
            row.append(None)
            data = data[1:]
        else:
            size, data = take_number(data)
            row.append(data[:size].decode(errors="replace"))
            data = data[size:]
    return row


class Connection:
    """Sending and receiving are apart, because a statement may wait for a lock in between."""

    def __init__(self, path):
        self.path = path
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(WATCHDOG_SECONDS)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.read_packet()
        login = struct.pack("<IIB23x", PROTOCOL_41_WITH_FOUND_ROWS, 1 << 24, 8) + b"root\0\0"
        self.write_packet(login, sequence=1)
        self.receive()
        self.id = int(self.query("SELECT CONNECTION_ID()")[0][0])

    def fileno(self):
        return self.socket.fileno()

    def read_bytes(self, size):
        data = b""
        while len(data) < size:
            more = self.socket.recv(size - len(data))
            if not more:
                raise ConnectionError("MariaDB closed the connection")
            data += more
        return data

    def read_packet(self):
        packet = self.read_bytes(int.from_bytes(self.read_bytes(4)[:3], "little"))
        if packet[0] == 0xFF:
            raise SqlError(packet)
        return packet

    def write_packet(self, data, sequence=0):
        self.socket.sendall(len(data).to_bytes(3, "little") + bytes([sequence]) + data)

    def read_until_end_mark(self):
        packets = []
        while (packet := self.read_packet())[0] != 0xFE or len(packet) > 8:
            packets.append(packet)
        return packets

    def send(self, sql):
        self.write_packet(QUERY + sql.encode())

    def receive(self):
        """The rows of a query, or how many rows another statement matched."""
        first = self.read_packet()
        if first[0] == 0:
            return take_number(first[1:])[0]
        self.read_until_end_mark()
        return [split_row(packet) for packet in self.read_until_end_mark()]

    def query(self, sql):
        self.send(sql)
        return self.receive()


def await_socket(process, path, log):
    deadline = time.monotonic() + WATCHDOG_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(FileNotFoundError, ConnectionRefusedError):
            return Connection(path).socket.close()
        time.sleep(0.02)
    raise RuntimeError(f"MariaDB did not start:\n{log.read_text()}")


@contextlib.contextmanager
def private_server():
    """Yields the socket's path. The server reads no option file and opens no network port."""
    program = shutil.which("mariadbd", path=os.environ["PATH"] + ":/usr/sbin")
    if not program:
        raise RuntimeError("mariadbd is missing: it is in Debian's mariadb-server-core")
    with tempfile.TemporaryDirectory(prefix="hotrow-innodb-") as scratch:
        path, log, data = (Path(scratch, name) for name in ("socket", "log", "data"))
        data.mkdir()
        options = [
            "--no-defaults", "--skip-networking", "--skip-grant-tables", f"--socket={path}",
            f"--datadir={data}", f"--tmpdir={scratch}", f"--user={getpass.getuser()}",
            "--innodb-flush-log-at-trx-commit=0", "--innodb-file-per-table=0",
            "--innodb-stats-persistent=0", "--innodb-log-file-size=16M",
            "--loose-innodb-snapshot-isolation=0", "--loose-debug-no-sync",
        ]
        with log.open("w") as output:
            process = subprocess.Popen([program, *options], stdout=output, stderr=output)
        try:
            await_socket(process, path, log)
            yield path
        finally:
            process.kill()  # Its data is about to be deleted.
            process.wait()
