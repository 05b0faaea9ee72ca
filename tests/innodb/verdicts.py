"""Compares a protocol's outcome with InnoDB's. docs/innodb.md explains the known exceptions."""

AGREES = "agree"
PAST_A_RANGE = "range"
UNPURGED = "purge"
DIFFERS = "other"
BOTH_DEADLOCK = "both deadlock"
ONLY_INNODB_DEADLOCKS = "only InnoDB"
WITHOUT_DEADLOCK = [AGREES, PAST_A_RANGE, UNPURGED, DIFFERS]
LEAST_AGREEMENT = 0.99


def has_deadlock(ours):
    return any(result == "aborted (deadlock)" for result, _ in ours["ends"])


def compare(ours, innodb):
    """InnoDB's outcome is None if it met a deadlock. Victims are not compared."""
    if innodb is None:
        return BOTH_DEADLOCK if has_deadlock(ours) else ONLY_INNODB_DEADLOCKS
    differences = [
        min(mine[1], theirs[1]) for mine, theirs in zip(ours["ends"], innodb["ends"])
        if mine != theirs
    ]
    if not differences:
        return AGREES if ours["final"] == innodb["final"] else DIFFERS
    return UNPURGED if min(differences) in innodb["unpurged"] else DIFFERS


def judge(ours, answer):
    """A range counts as the cause only if the difference goes once MariaDB locks as MySQL does."""
    verdict = compare(ours, answer["innodb"])
    if verdict in (DIFFERS, UNPURGED) and "by_keys" in answer:
        if compare(ours, answer["by_keys"]) in (AGREES, BOTH_DEADLOCK):
            return PAST_A_RANGE
    return verdict


def judge_by_mysqls_ranges(ours, answer):
    return compare(ours, answer.get("by_keys", answer["innodb"]))


def agreement(counts):
    """Among the schedules that have no deadlock in InnoDB."""
    total = sum(counts[verdict] for verdict in WITHOUT_DEADLOCK)
    return counts[AGREES] / total if total else 1


def describe(steps, ours, innodb):
    """Both outcomes side by side."""
    def ending(outcome, number):
        if outcome is None:
            return "(a deadlock somewhere)"
        result, moment = outcome["ends"][number]
        return result if moment == number else f"{result}, after step {moment}"

    return "\n".join(
        f"{number:4} {step:16} InnoDB: {ending(innodb, number):30} rundb: {ending(ours, number)}"
        for number, step in enumerate(steps)
    )
