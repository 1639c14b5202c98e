"""The sentence that holds a distance against chance."""

from regraft.wording.registry import words


@words("chance")
def _chance(
    *,
    shuffles: int,
    median: float | None,
    median_lower_bound: float | None,
    as_close: int,
    surely_as_close: int,
    distance: int,
    lower_bound: int,
    strays: bool,
) -> str:
    if median is None or median_lower_bound is None:
        return "There was no time to compare shuffled trees."
    subject = "Without the strays, shuffled trees" if strays else "Shuffled trees"
    changes = "change" if median == median_lower_bound == 1 else "changes"
    typical = f"{_range(median_lower_bound, median)} {changes} apart"
    if not as_close:
        count = f"none of {shuffles:,} came"
    elif as_close == surely_as_close:
        count = f"{as_close:,} of {shuffles:,} came"
    else:
        count = f"up to {as_close:,} of {shuffles:,} may have come"
    return (
        f"{subject} of these shapes are typically {typical}; "
        f"{count} as close as {_range(lower_bound, distance)}."
    )


def _range(low: float, high: float) -> str:
    return f"{high:,}" if low == high else f"{low:,} to {high:,}"
