"""Plays a schedule on MariaDB, in the way that `rundb schedule` does on a protocol."""

import re
import select
import time

from mariadb import WATCHDOG_SECONDS, Connection, SqlError
from schedules import ROWS, transaction_of

DUPLICATE_KEY = 1062
DEADLOCK = 1213
# Only how soon InnoDB is asked again whether a statement waits. No answer depends on it.
POLL_SECONDS = 0.0005
SQL = {
    "read": "SELECT v FROM t WHERE k = {0}",
    "lock": "SELECT v FROM t WHERE k = {0} FOR UPDATE",
    "write": "UPDATE t SET v = {1} WHERE k = {0}",
    "add": "UPDATE t SET v = (@sum := v + {1}) WHERE k = {0}",
    "insert": "INSERT INTO t VALUES ({0}, {1})",
    "delete": "DELETE FROM t WHERE k = {0}",
    "scan": "SELECT k, v FROM t FORCE INDEX (PRIMARY) WHERE k BETWEEN {0} AND {1} ORDER BY k",
    "commit": "COMMIT",
    "rollback": "ROLLBACK",
}


def statement(kind, operands):
    return SQL[kind].format(*operands)


def statement_by_keys(kind, operands):
    """A scan as a look-up of each key in its range, for which MariaDB takes MySQL's range locks."""
    if kind != "scan":
        return statement(kind, operands)
    keys = ", ".join(map(str, range(int(operands[0]), int(operands[1]) + 1)))
    return f"SELECT k, v FROM t FORCE INDEX (PRIMARY) WHERE k IN ({keys}) ORDER BY k"


def list_rows(rows):
    return " ".join(f"{key}={value}" for key, value in rows) or "none"


def receive_result(connection, kind):
    try:
        reply = connection.receive()
    except SqlError as error:
        if error.number == DUPLICATE_KEY:
            return "exists"
        raise
    if kind in ("commit", "rollback"):
        return "committed" if kind == "commit" else "rolled back"
    if not reply:
        return "none"
    if kind == "scan":
        return list_rows(reply)
    if kind == "add":
        reply = connection.query("SELECT @sum")
    return reply[0][0] if kind in ("read", "lock", "add") else "ok"


def monitor(observer):
    return observer.query("SHOW ENGINE INNODB STATUS")[0][2]


def await_purge_batch(observer):
    """Returns once purge has started a batch with all that is committed."""
    observer.query("UPDATE ticks SET n = n + 1")
    goal = int(re.search(r"Trx id counter (\d+)", monitor(observer))[1])
    # The setting wakes purge, but would go on waiting until all older writers have ended.
    waker = Connection(observer.path)
    waker.send("SET GLOBAL innodb_max_purge_lag_wait = 0")
    deadline = time.monotonic() + WATCHDOG_SECONDS
    while int(re.search(r"Purge done for trx's n:o < (\d+)", monitor(observer))[1]) < goal:
        if time.monotonic() > deadline:
            raise TimeoutError("purge does not catch up")
        time.sleep(POLL_SECONDS)
    observer.query(f"KILL {waker.id}")
    waker.socket.close()


def await_purge(observer):
    """A batch starts only when the one before it has ended."""
    await_purge_batch(observer)
    await_purge_batch(observer)


def waiting_connections(observer):
    """The ids of those that wait for a lock.

    The monitor is exact: a release ends its waiters' waits before it returns. The status counters
    and the information schema both lag behind.
    """
    return {
        int(re.search(r"thread id (\d+)", part)[1])
        for part in monitor(observer).split("\n---TRANSACTION ") if "TRX HAS BEEN WAITING" in part
    }


class Player:
    def __init__(self, path):
        self.path = path
        self.observer = Connection(path)
        self.observer.query("CREATE DATABASE IF NOT EXISTS hotrow")
        self.observer.query("USE hotrow")
        self.observer.query("CREATE OR REPLACE TABLE ticks AS SELECT 0 AS n")

    def version(self):
        return self.observer.query("SELECT VERSION()")[0][0]

    def connect(self, level):
        connection = Connection(self.path)
        connection.query("USE hotrow")
        connection.query(f"SET SESSION TRANSACTION ISOLATION LEVEL {level.replace('-', ' ')}")
        connection.query("BEGIN")
        return connection

    def answer(self, level, steps):
        """All that verdicts.py needs to know about a schedule."""
        answer = {"innodb": self.play(level, steps, statement)}
        if level == "serializable" and any(" scan " in step for step in steps):
            by_keys = self.play(level, steps, statement_by_keys)
            if by_keys != answer["innodb"]:
                answer["by_keys"] = by_keys
        return answer

    def play(self, level, steps, translate):
        """Returns the outcome, or None after a deadlock."""
        self.observer.query("CREATE OR REPLACE TABLE t (k INT UNSIGNED PRIMARY KEY, v BIGINT)")
        self.observer.query(f"INSERT INTO t VALUES {', '.join(map(str, ROWS.items()))}")
        connections = {name: self.connect(level) for name in sorted({*map(transaction_of, steps)})}
        try:
            return Game(self.observer, connections, level, steps, translate).play()
        except SqlError as error:
            if error.number == DEADLOCK:
                return None
            raise
        finally:
            for connection in connections.values():
                connection.socket.close()


class Game:
    """Besides the results, it notes after which steps a deleted row has outlived its commit."""

    def __init__(self, observer, connections, level, steps, translate):
        self.translate = translate
        self.observer = observer
        self.connections = connections
        self.level = level
        self.steps = steps
        self.ends = [None] * len(steps)
        self.now = 0
        self.under_way = {}  # connection: the number of its step
        self.deleted = {}  # key: the connection that last deleted it
        self.snapshots = set()
        self.needs_purge = False
        self.unpurged = set()

    def play(self):
        queued = []
        for self.now in range(len(self.steps)):
            queued.append(self.now)
            while ready := [i for i in queued if self.connection_of(i) not in self.under_way]:
                queued.remove(ready[0])
                self.start(ready[0])
                self.settle()
                self.purge()
        return {
            "ends": self.ends,
            "final": list_rows(self.observer.query("SELECT k, v FROM t ORDER BY k")),
            "unpurged": sorted(self.unpurged),
        }

    def connection_of(self, number):
        return self.connections[transaction_of(self.steps[number])]

    def start(self, number):
        _, kind, *operands = self.steps[number].split()
        self.under_way[self.connection_of(number)] = number
        self.connection_of(number).send(self.translate(kind, operands))

    def finish(self, connection):
        number = self.under_way.pop(connection)
        _, kind, *operands = self.steps[number].split()
        result = receive_result(connection, kind)
        self.ends[number] = [result, self.now]
        if kind == "delete" and result == "ok":
            self.deleted[operands[0]] = connection
        elif kind == "insert" and result == "ok" and number < self.now:
            if self.deleted.get(operands[0], connection) is not connection:
                self.unpurged.update(range(self.now, len(self.steps)))  # It reuses the record.
        elif kind in ("read", "scan") and self.level == "repeatable-read":
            self.snapshots.add(connection)
        elif kind in ("commit", "rollback"):
            self.needs_purge |= kind == "commit" and connection in self.deleted.values()
            self.snapshots.discard(connection)

    def settle(self):
        """Returns once every statement has ended or waits for a lock."""
        deadline = time.monotonic() + WATCHDOG_SECONDS
        while self.under_way:
            if time.monotonic() > deadline:
                raise TimeoutError(f"a statement neither ends nor waits: {self.steps}")
            answered = select.select(list(self.under_way), [], [], POLL_SECONDS)[0]
            for connection in answered:
                self.finish(connection)
            ids = {connection.id for connection in self.under_way}
            if not answered and ids <= waiting_connections(self.observer):
                return

    def purge(self):
        """Purge runs when it likes, so it is awaited, unless a snapshot may hold it back."""
        if self.needs_purge and self.snapshots:
            self.unpurged.add(self.now)
        elif self.needs_purge and None in self.ends:
            await_purge(self.observer)
            self.needs_purge = False
            self.settle()
