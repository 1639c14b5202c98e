"""Many trees: whole matrices, the summary, the first view, and a second worker."""

import os
import random
import time
from unittest import mock

import regraft
from benchmarks.measure import Row, best_seconds, in_new_process, peak_megabytes, timed
from regraft.cli.matrix_running import seconds_to_write
from regraft.many.analysis import Analysis
from regraft.many.candidates import Candidates
from regraft.many.forest import CloneForest
from regraft.many.mutations import MutationTable, each_mutation
from regraft.model.shares import CLONAL
from regraft.render.kinds import rendered
from regraft.solvers.rearrangement.small import loading
from tests.many import cohorts
from tests.support import dense_oracle
from tests.support.clone_trees import scattered_variants
from tests.support.corpus import CORPUS

L41, L51 = (CORPUS / f"pairtree-gina/{name}.results.npz" for name in ("L41", "L51"))
DENSE_PAIRS = 40


def run():
    loading.search_once()  # a machine's first run also compiles, once
    if CORPUS.is_dir():
        yield exact_matrix()
        yield link_and_cut_matrix()
        yield default_summary()
        yield table_of_mutations()
        yield set_against_itself()
        yield first_view()
        yield two_workers("1,200 trees of L51, in threads", regraft.read(L51)[:1200])
    else:
        yield Row("L41 and L51", "", "not run: the corpus is absent; set REGRAFT_CORPUS", None)
    yield clone_variants()
    yield structure_matrix()
    yield from within_the_limit()
    trees = cohorts.clusterings(400, labels=300, seed=1)
    yield two_workers("400 trees whose clones differ, in processes", trees)


def exact_matrix():
    trees = regraft.read(L41)
    matrix, seconds = timed(regraft.distance_matrix, trees, workers=1, time_limit=None)
    rate = len(matrix.condensed()) / seconds
    rng, solving, agree = random.Random(1), [], True
    milp = dense_oracle.milp

    def timed_milp(*arguments, **options):
        """Building the model in plain Python is not held against it."""
        result, seconds = timed(milp, *arguments, **options)
        solving.append(seconds)
        return result

    with mock.patch.object(dense_oracle, "milp", timed_milp):
        for _ in range(DENSE_PAIRS):
            row, column = rng.sample(range(len(trees)), 2)
            a, b = trees[row], trees[column]
            distance = dense_oracle.dense_distance(a.parents, b.parents, a.root)
            agree &= distance == matrix.values[row, column]
    dense_rate = DENSE_PAIRS / sum(solving)
    return Row(
        f"L41 ({len(trees)} trees), rearrangement matrix, one core",
        "every cell proved; 50x the dense model",
        f"{matrix.exact.mean():.0%} proved in {seconds:.1f} s; {rate:,.0f} pairs a second, "
        f"{rate / dense_rate:,.0f}x the dense model, which {'agrees' if agree else 'DIFFERS'} "
        f"on {DENSE_PAIRS} pairs",
        bool(matrix.exact.all() and agree and rate >= 50 * dense_rate),
    )


def _link_and_cut():
    matrix, seconds = timed(regraft.distance_matrix, L51, "link-and-cut")
    return bool(matrix.exact.all()), seconds, peak_megabytes()


def link_and_cut_matrix():
    exact, seconds, megabytes = in_new_process(_link_and_cut)
    return Row(
        "L51 (3,284 trees), link-and-cut matrix, from the file",
        "under 5 s and 1 GB",
        f"{seconds:.1f} s, {megabytes:.0f} MB",
        exact and seconds < 5 and megabytes < 1000,
    )


def _summary():
    summary, seconds = timed(regraft.summarise, L51)
    return summary.centre.proved, "proved" in summary.summary, seconds, peak_megabytes()


def default_summary():
    proved, says_so, seconds, megabytes = in_new_process(_summary)
    return Row(
        "L51, default summary, from the file",
        "within 60 s, and says what it proved",
        f"{seconds:.1f} s, {megabytes:.0f} MB; the centre is {'' if proved else 'not '}proved",
        says_so and seconds < 60,
    )


def first_view():
    """From running the cell in a new kernel to the map on the screen."""
    from tests.support.browser import chromium
    from tests.widgets.lab import Notebook, jupyterlab

    with jupyterlab() as lab, chromium() as browser:
        notebook = Notebook(browser, *lab, viewport={"width": 1366, "height": 768})
        started = time.perf_counter()
        notebook.run(
            "import pathlib; from regraft_widgets import CohortView\n"
            f"CohortView(pathlib.Path({str(L51)!r}))"
        )
        notebook.page.locator(".rg-tree-map").wait_for()
        seconds = time.perf_counter() - started
    return Row(
        "L51, CohortView's first view in JupyterLab",
        "within 10 s",
        f"{seconds:.1f} s",
        seconds < 10,
    )


def clone_variants():
    regraft.distance_matrix(cohorts.variants(40, 400, seed=2))  # so that neither pays for imports
    (few, quick), (many, slow) = (
        timed(regraft.distance_matrix, cohorts.variants(100, mutations, seed=1))
        for mutations in (400, 10_000)
    )
    return Row(
        "Matrix of 100 variants of 12 clones, each with 6 mutations misplaced and 1 clone moved",
        "all proved within the default limit; 10,000 mutations at most 2x the time of 400",
        f"400 mutations: {few.exact.mean():.0%} proved in {quick:.1f} s; "
        f"10,000: {many.exact.mean():.0%} in {slow:.1f} s, {slow / quick:.2f}x",
        bool(few.exact.all() and many.exact.all() and slow <= 2 * quick),
    )


def table_of_mutations():
    def table(candidates):
        groups = MutationTable(candidates, CloneForest(candidates), CLONAL, ()).groups({})
        return list(each_mutation(groups, candidates.genes))

    table(Candidates(regraft.read(L41)))  # so that it does not pay for imports
    trees = regraft.read(L51)
    rows, seconds = timed(lambda: table(Candidates(trees)))
    return Row(
        "L51, the table of mutations, with the trees read",
        "at most 1 s",
        f"{len(rows)} rows over {len(trees[0].samples)} samples in {seconds:.2f} s",
        seconds <= 1,
    )


def set_against_itself():
    trees = regraft.read(L41)
    alone = best_seconds(lambda: regraft.distance_matrix(trees))
    both = best_seconds(lambda: regraft.compare_sets(trees, trees))
    sets = regraft.compare_sets(trees, trees)
    return Row(
        "L41 against itself, as two sets",
        "proved, in 3x the time of its matrix",
        f"{both:.2f} s against {alone:.2f} s, {both / alone:.1f}x",
        sets.exact and sets.between == sets.within_a and both <= 3 * alone,
    )


def structure_matrix():
    trees = scattered_variants(random.Random(1), 100, clones=12, mutations=5_000)
    matrix, seconds = timed(regraft.distance_matrix, trees, "structure")
    return Row(
        "The structure matrix of 100 variants of 12 clones and 5,000 mutations, 3% scattered",
        "all proved within the default limit",
        f"{matrix.exact.mean():.0%} proved in {seconds:.1f} s",
        bool(matrix.exact.all()),
    )


def within_the_limit(limit=10):
    trees = cohorts.alike(10_000, 40, seed=1, swaps=2, moves=4)
    for work, run in (
        ("summary and its page", lambda: rendered(summary(trees, limit), "html")),
        ("matrix", lambda: regraft.distance_matrix(trees, time_limit=limit).summary),
    ):
        seconds, most = timed(run)[1], 1.2 * limit + 1
        work = f"10,000 trees of 40 nodes with a limit of {limit} s: the {work}"
        yield Row(work, f"at most {most:g} s", f"{seconds:.1f} s", seconds <= most)


def summary(trees, limit):
    """As the command makes it when it is to write a page."""
    kept_back = seconds_to_write(["html"], len(trees), 0)
    return Analysis(trees, "rearrangement", limit, seconds_for_output=kept_back).summary()


def _accounted(trees, workers):
    """The matrix, its seconds, its CPU seconds with any worker processes', and this thread's."""
    everyone, caller = sum(os.times()[:4]), time.thread_time()
    matrix, seconds = timed(regraft.distance_matrix, trees, workers=workers, time_limit=None)
    return matrix, seconds, sum(os.times()[:4]) - everyone, time.thread_time() - caller


def two_workers(work, trees):
    """The CPU times tell a busy machine, which gives fewer cores, from work that is not shared."""
    one, alone, alone_cpu, _ = _accounted(trees, workers=1)
    two, shared, shared_cpu, callers_cpu = _accounted(trees, workers=2)
    equal = bool((one.values == two.values).all())
    return Row(
        f"Two workers against one: {work}",
        "1.6x, with equal results",
        f"{alone / shared:.2f}x ({alone:.1f} s and {shared:.1f} s); "
        f"CPU {alone_cpu:.1f} s and {shared_cpu:.1f} s, the caller's share {callers_cpu:.1f} s",
        equal and alone >= 1.6 * shared,
    )
