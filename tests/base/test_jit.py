"""Numba's cache when it is damaged, full or not there, and the process that compiles."""

import os
import random
import re
import subprocess
import sys

import psutil
import pytest

from regraft.base import jit
from regraft.base.jit_shortcuts import TESTED_VERSIONS
from regraft.solvers.rearrangement.small import PairSearch, loading
from tests.solvers.rearrangement.test_clones import unrelated
from tests.support import random_trees
from tests.support.corpus import PROJECT

PROGRAM = """
import sys
from regraft.base import jit

def double(x):
    return 2 * x

exec(sys.argv[1])
kernel = jit.compiled(double)
print(kernel(21), len(kernel.stats.cache_hits), jit.cannot_cache())
"""


@pytest.fixture
def run(tmp_path):
    (tmp_path / "program.py").write_text(PROGRAM)

    def run(before="pass"):
        command = [sys.executable, tmp_path / "program.py", before]
        variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        ended = subprocess.run(command, env=variables, capture_output=True, text=True)
        assert ended.stderr == ""
        return ended.stdout.split()

    return run


def test_a_damaged_cache_is_made_again(run, tmp_path):
    assert run() == ["42", "0", "False"]
    for suffix, kept in ("nbi", 0), ("nbc", 100):
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(file.read_bytes()[:kept])
        assert run() == ["42", "0", "False"]
    assert run() == ["42", "1", "False"]


@pytest.mark.skipif(sys.platform == "win32", reason="it limits the size of files")
@pytest.mark.parametrize(
    "before",
    [
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))",
        "from numba.core import caching; caching.CacheImpl._locator_classes = []",
    ],
    ids=["full", "nowhere"],
)
def test_without_a_cache_it_works_and_says_so(run, before):
    assert run(before) == ["42", "0", "True"]


def test_a_compile_ends_when_its_parent_is_killed(tmp_path):
    program = (
        "from regraft.solvers.rearrangement.small import loading\n"
        "compiler = loading._start_compiler(loading.MAX_NODES)\n"
        "print(compiler.pid, flush=True); input()"
    )
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], env=variables, **pipes) as parent:
        compiler = psutil.Process(int(parent.stdout.readline()))
        parent.kill()
    while compiler.is_running() and compiler.status() != psutil.STATUS_ZOMBIE:
        psutil.wait_procs([compiler], timeout=0.1)
    assert not list(tmp_path.rglob("*.nbc"))


SEARCH = """
from regraft.solvers.rearrangement.small import loading
assert loading._load_from_cache(loading.MAX_NODES)
from tests.base.test_jit import searches
print(searches())
"""


def searches():
    """How far some searches get in a few steps. A fault in any step would change their course."""
    rng, found = random.Random(0), []
    for seed in range(12):
        slots = unrelated(seed, clones=(4, 5), mutations=12)
        a, b = (random_trees.bushy(8 + seed, rng) for _ in "ab")
        for search in (
            PairSearch(a, b, 0, loading.MAX_NODES),
            PairSearch(slots.a, slots.b, slots.root, loading.MAX_NODES, slots.clones),
        ):
            search.advance(3)
            found.append((search.lower_bound, search.upper_bound, search.permutation.tolist()))
    return found


def test_the_compiling_process_caches_a_kernel_that_takes_the_same_steps(tmp_path, monkeypatch):
    with monkeypatch.context() as patched:
        patched.setenv("NUMBA_CACHE_DIR", str(tmp_path))
        assert jit.is_surely_uncached(loading.search_pairs)
        with loading._start_compiler(loading.MAX_NODES) as compiler:
            assert compiler.wait() == 0
        assert not jit.is_surely_uncached(loading.search_pairs)
        said = subprocess.check_output([sys.executable, "-c", SEARCH], cwd=PROJECT, text=True)
    monkeypatch.setattr(jit, "compiled", lambda kernel: kernel)
    assert said.strip() == str(searches())


def test_the_shortcuts_were_tested_on_the_pinned_numba():
    pinned = re.findall(r"^numba==(\d+\.\d+)", (PROJECT / "constraints.txt").read_text(), re.M)
    assert pinned[-1] in TESTED_VERSIONS
