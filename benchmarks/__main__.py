"""`python -m benchmarks [NAME ...]` runs each `bench_NAME.py` and prints a Markdown table."""

import importlib
import sys
from pathlib import Path

from benchmarks.baseline import NoBaselineError

VERDICTS = {True: "met", False: "**missed**", None: ""}


def main():
    files = sorted(Path(__file__).parent.glob("bench_*.py"))
    known = [path.stem.removeprefix("bench_") for path in files]
    if unknown := set(sys.argv[1:]) - set(known):
        sys.exit(f"No benchmark {', '.join(sorted(unknown))}. There are: {', '.join(known)}.")
    for name in sys.argv[1:] or known:
        print(f"\n## {name}\n\n| Work | Target | Measured | |\n|---|---|---|---|", flush=True)
        try:
            for row in importlib.import_module(f"benchmarks.bench_{name}").run():
                cells = row.work, row.target, row.measured, VERDICTS[row.met]
                print(f"| {' | '.join(cells)} |", flush=True)
        except NoBaselineError as error:
            print(f"\nThe rest of {name} was left out. {error}")


if __name__ == "__main__":
    main()
