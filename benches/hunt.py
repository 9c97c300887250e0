"""Looks for inputs on which libbhl is wrong, or far slower than FLINT. `make hunt` runs it.

It prints each case that is wrong or over 3 times slower, and a tally. Each side runs in a child
process, and no answer within the limits counts as infinitely slow. It fails if an answer is wrong;
a crash or an internal fault counts as one.
"""

import argparse
import collections
import math
import multiprocessing
import resource
import signal
import sys

import many
import mixed
import peer
from library import MEMORY, OK, TOO_LARGE, words

from sparse import timed

MEMORY_LIMIT = 4 << 30
VERDICTS = ["ahead", "behind", "over 3x", "over 10x", "neither answers", "wrong"]


def best(turn):
    """The least seconds of up to five turns, which stop after 0.1 s."""
    turns = []
    while len(turns) < 5 and sum(turns) < 0.1:
        turns.append(turn())
    return min(turns)


def ours(limited, p, polys):
    """The seconds, and the answer, whose product is checked."""
    a, is_gcd = polys[0], len(polys) > 1
    name = many.named(p, "bhl_gcd_sparse" if is_gcd else "bhl_factor_sparse")
    passed = many.gcd_arguments(p, polys) if is_gcd else (*many.sparse_arguments(p, a), words([0]))

    def turn():
        (status, message), seconds = limited(timed, many.context(p).attempt, name, *passed)
        assert status in (OK, TOO_LARGE, MEMORY), message
        if status != OK:
            print(f"libbhl: {message}", flush=True)
        return math.inf if status else seconds

    if (seconds := best(turn)) == math.inf:
        return seconds, None
    if is_gcd:
        divisor, *cofactors = many.kept_gcd(p, polys)
        assert [divisor * f for f in cofactors] == polys
        return seconds, str(divisor)
    constant, factors = many.kept_factors(p, a.context().nvars(), passed[-1][0])
    assert math.prod((f**power for f, power in factors), start=constant) == a
    return seconds, many.as_text(factors)


def theirs(limited, _, polys):
    answers = []

    def turn():
        found, seconds = limited(peer.timed_gcd if len(polys) > 1 else peer.timed_factor, *polys)
        answers.append(str(found[0]) if len(polys) > 1 else many.as_text(found))
        return seconds

    return best(turn), answers[0]


def in_child(side, case, limit):
    """The seconds and the answer, or None if the child crashed or failed a check."""
    reader, writer = multiprocessing.Pipe(duplex=False)

    def limited(run, *arguments):
        signal.setitimer(signal.ITIMER_REAL, limit)
        result = run(*arguments)
        signal.setitimer(signal.ITIMER_REAL, 0)
        return result

    def work():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
        writer.send(side(limited, case.p, case.polys))

    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    writer.close()
    try:
        return reader.recv()
    except EOFError:
        child.join()
        return (math.inf, None) if child.exitcode == -signal.SIGALRM else None
    finally:
        child.join()
        reader.close()


def judge(case, limit):
    """The verdict, and the seconds of both sides."""
    result = in_child(ours, case, limit)
    other, truth = in_child(theirs, case, limit) or (math.inf, None)
    own, answer = result or (math.inf, None)
    if result is None or (None not in (answer, truth) and answer != truth):
        return "wrong", own, other
    if own == other == math.inf:
        return "neither answers", own, other
    return VERDICTS[sum(own > ratio * other for ratio in (1, 3, 10))], own, other


def hunt(task, options):
    tally = collections.Counter()
    for number in range(options.start, options.start + options.count):
        case = mixed.case(task, number, options.size)
        verdict, own, other = judge(case, options.limit)
        tally[verdict] += 1
        if verdict not in ("ahead", "behind") or options.count == 1:
            times = f"{1e3 * own:.3f} ms, FLINT {1e3 * other:.3f} ms"
            print(f"{task} {number}: {verdict}, {times}; {case.description}", flush=True)
    print(
        f"{task}: " + ", ".join(f"{verdict} {tally[verdict]}" for verdict in VERDICTS), flush=True
    )
    return tally["wrong"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--task", choices=["factor", "gcd"], help="by default both")
    parser.add_argument("--start", type=int, default=0, help="the number of the first case")
    parser.add_argument("--count", type=int, default=300, help="cases for each task")
    parser.add_argument("--size", type=int, default=8, help="scales terms, degrees and bits")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one call")
    options = parser.parse_args()
    tasks = [options.task] if options.task else ["factor", "gcd"]
    sys.exit(any([hunt(task, options) for task in tasks]))
