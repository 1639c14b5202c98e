"""Run one snippet against the working tree and against release 0.2, each in a new process."""

import atexit
import compileall
import json
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

COMMIT = "b225a47"
PROJECT = Path(__file__).resolve().parents[1]
_PACKAGE_FOLDERS = ("engine", "schemas", "server", "widgets")

# Child processes count too, once they have ended, as a matrix or a study may start workers.
_RUNNER = """
import json, resource, sys, time

def usage():
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]

def clocks():
    return time.perf_counter(), sum(used.ru_utime + used.ru_stime for used in usage())

def peak_kilobytes():
    own, children = (used.ru_maxrss for used in usage())
    if sys.platform == "darwin":
        return max(own, children) / 1024
    # On Linux, ru_maxrss starts at the size of the process that started this one.
    with open("/proc/self/status") as status:
        own = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    return max(own, children)

job = json.load(sys.stdin)
names = job["values"]
exec(job["setup"], names)
work, times = compile(job["snippet"], "<snippet>", "exec"), []
for _ in range(job["repeats"]):
    before = clocks()
    exec(work, names)
    times.append([end - start for start, end in zip(before, clocks())])
seconds, cpu_seconds = map(min, zip(*times))
with open(job["answer"], "w") as answer:
    json.dump([seconds, cpu_seconds, peak_kilobytes() / 1024, names.get("result")], answer)
"""


class NoBaselineError(RuntimeError):
    """The release's source cannot be had here."""


@dataclass(frozen=True)
class Cost:
    """The best times of the repeats, the process's peak, and the snippet's variable `result`."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    result: object


def now_and_then(snippet, *, setup="", values=None, repeats=1, empty_cache=False):
    """The `Cost` of `snippet` in the working tree, and at `COMMIT`.

    `setup` runs first, untimed. Both see `values` as variables; those and `result` pass as JSON.
    Each side imports its own `regraft`, `tests` and `benchmarks`. Numba's cache of the release
    starts empty, so let `setup` warm the kernels, or give both sides an `empty_cache`.
    """
    job = {"snippet": snippet, "setup": setup, "values": values or {}, "repeats": repeats}
    release = unpacked(COMMIT)
    return _cost(PROJECT, job, empty_cache), _cost(release, job, empty_cache)


@cache
def unpacked(commit):
    """A temporary folder with the files of `commit`, which lasts until this process ends."""
    if not shutil.which("git"):
        raise NoBaselineError(f"Comparing with commit {commit} needs git, which is not installed.")
    folder = Path(tempfile.mkdtemp(prefix="regraft-baseline-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    archive = folder / "source.tar"
    git = subprocess.run(
        ["git", "archive", "--output", archive, commit], cwd=PROJECT, capture_output=True, text=True
    )
    if git.returncode:
        raise NoBaselineError(
            f"Comparing with commit {commit} needs a clone that has it; in a shallow one, run "
            f"`git fetch --unshallow`. git said: {git.stderr.strip()}"
        )
    with tarfile.open(archive) as files:
        files.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        files.extractall(folder)
    return folder


def _cost(root, job, empty_cache):
    paths = [root, *(root / folder for folder in _PACKAGE_FOLDERS)]
    variables = {"PYTHONPATH": os.pathsep.join(map(str, paths))}
    with tempfile.TemporaryDirectory() as scratch:
        if empty_cache:
            variables["NUMBA_CACHE_DIR"] = scratch
        # Otherwise only the working tree would find its bytecode ready.
        _compile_bytecode(root)
        answer = Path(scratch, "answer.json")
        ended = subprocess.run(
            [sys.executable, "-c", _RUNNER],
            input=json.dumps(job | {"answer": str(answer)}),
            cwd=scratch,
            env=os.environ | variables,
            stdout=subprocess.DEVNULL,
            text=True,
        )
        if ended.returncode:
            raise RuntimeError(f"The snippet failed in {root}; its error is printed above.")
        return Cost(*json.loads(answer.read_text()))


@cache
def _compile_bytecode(root):
    for folder in _PACKAGE_FOLDERS:
        compileall.compile_dir(root / folder, quiet=2)
