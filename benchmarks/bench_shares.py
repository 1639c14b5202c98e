"""Reading a posterior with its shares of cells, against release 0.2, which dropped them."""

from benchmarks.baseline import now_and_then
from benchmarks.measure import Row
from tests.support.corpus import CORPUS

POSTERIOR = CORPUS / "pairtree-gina" / "L51.results.npz"
READ = "trees = regraft.read(path); result = len(getattr(trees[-1], 'samples', ()))"


def run():
    work = "Reading L51 with its shares, against 0.2"
    if not POSTERIOR.is_file():
        yield Row(work, "1.5x", "not run: the corpus is absent", None)
        return
    setup = "import regraft, regraft.formats.readers.json_trees"
    now, then = now_and_then(READ, setup=setup, values={"path": str(POSTERIOR)}, repeats=7)
    assert now.result, "no shares were read"
    for what, unit, new, old in (
        ("CPU time", "s", now.cpu_seconds, then.cpu_seconds),
        ("peak memory", "MB", now.megabytes, then.megabytes),
    ):
        measured = f"{new:.3g} {unit} against {old:.3g} {unit}, {new / old:.2f}x"
        yield Row(f"{work}: {what}", "1.5x", measured, new <= 1.5 * old)
