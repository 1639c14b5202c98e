"""The questions on several methods against many truths."""

from regraft.many.benchmark import ACCURACIES, Benchmark
from regraft.measures.table import TABLE
from regraft.render.topics.parts import Item, Prose, Row, Topic, listing, meaning

_ENDS = ("lower", "upper")


def shown_measures(benchmark: Benchmark) -> list[str]:
    """Those that its summary and its page lead with."""
    accuracies = [name for name in ACCURACIES if name in benchmark.measures]
    return list(dict.fromkeys([*accuracies, *benchmark._main]))


def averages(benchmark: Benchmark, measures: list[str], *, by_condition: bool) -> list[Row]:
    """A row for each method, over all cases or at each level of each condition."""
    rows: dict[tuple[object, ...], Row] = {}
    for one in benchmark.averages:
        if one["measure"] not in measures or (one["condition"] is not None) != by_condition:
            continue
        level = {"condition": one["condition"], "level": str(one["level"])} if by_condition else {}
        start: Row = {**level, "method": one["method"], "mean": {}, "median": {}}
        row = rows.setdefault((one["condition"], one["level"], one["method"]), start)
        for middle in "mean", "median":
            # A value that is not proved stands only as its bounds.
            if (bounds := one[f"{middle}_bounds"]) and bounds[0] != bounds[1]:
                row.setdefault(f"{middle}_bounds", {})[one["measure"]] = bounds
            else:
                row[middle][one["measure"]] = one[middle]
    return list(rows.values())


def contests(benchmark: Benchmark) -> list[Row]:
    shown = shown_measures(benchmark)
    return [each for each in benchmark.contests if each["measure"] in shown]


def _scores(benchmark: Benchmark) -> list[Item]:
    return [
        row
        for by_condition in (False, True)
        for name in dict.fromkeys([*shown_measures(benchmark), *benchmark.measures])
        for row in averages(benchmark, [name], by_condition=by_condition)
    ]


def _cases(benchmark: Benchmark) -> list[Item]:
    shown = shown_measures(benchmark)
    return [_case(row, benchmark.conditions, shown) for row in benchmark.to_rows()]


def _case(row: Row, conditions: list[str], measures: list[str]) -> Row:
    found = {key: row[key] for key in ("case", "method", *conditions, "status")}
    if row["status"] != "scored":
        return found | ({"why": Prose(row["reasons"])} if row["reasons"] else {})
    for name in measures:
        ends = [row[name]] if TABLE[name].compute else [row[f"{name}-{x}-bound"] for x in _ENDS]
        found |= {name: row[name]} if ends[0] == ends[-1] else {f"{name} lies between": ends}
    return found


def _unpaired(benchmark: Benchmark) -> list[Item]:
    return [
        {"method": method, "has no truth": name}
        for method, names in benchmark.unpaired.items()
        for name in names
    ]


TOPICS: dict[str, Topic] = {
    "scores": listing(_scores),
    "rows": listing(_cases),
    "estimates": listing(_cases),
    "pairs": listing(contests),
    "measures": listing(lambda benchmark: [{x: meaning(x)} for x in benchmark.measures]),
    "unpaired": listing(_unpaired),
}
