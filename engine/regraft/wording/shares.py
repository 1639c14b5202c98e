"""What the readers say of shares of cells, and how a share is written."""

from regraft.base.errors import quoted
from regraft.wording.phrases import agreeing, listed
from regraft.wording.registry import words


def percent(share: float) -> str:
    """`5.4%`. Rounding never makes some cells none, or nearly all cells all."""
    if share < 1e-9 or share > 1 - 1e-9:
        return f"{share:.0%}"
    if share < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if share >= 0.9995 else f"{share:.1%}"


def _place(file: str, line: int | None) -> str:
    parts = [quoted(file) if file else "", f"line {line}" if line else ""]
    return f" ({', '.join(filter(None, parts))})" if any(parts) else ""


@words("shares-unread")
def _unread(*, file: str, line: int | None, reason: str) -> str:
    return f"Its shares of cells were not read{_place(file, line)}. {reason}"


@words("shares-open")
def _open(*, file: str, question: str, answers: list[str]) -> str:
    return (
        f"Its shares of cells were not read{_place(file, None)}. {question} Say which, by setting "
        f"the option prevalence to {' or '.join(answers)}."
    )


@words("shares-inferred")
def _inferred(*, cumulative: bool) -> str:
    kind = "cumulative: of a clone with all below it" if cumulative else "of each clone alone"
    return f"Its shares of cells were taken to be {kind}. No heading says so, but the numbers do."


@words("shares-blank")
def _blank(*, clone: str, line: int | None) -> str:
    return f"A blank share, such as that of {quoted(clone)}{_place('', line)}, was taken for 0."


@words("shares-joined")
def _joined(*, file: str) -> str:
    return f"Its shares of cells are from {quoted(file)}."


@words("shares-not-found")
def _not_found(*, beside: bool) -> str:
    if beside:
        return "No table beside it gives its shares of cells. Name one with the option prevalence."
    return (
        "No column of it is headed as shares of cells, so the option prevalence did nothing. To "
        "use its other columns, give the file's own name there."
    )


@words("prevalence-unused")
def _prevalence_unused(*, file: str) -> str:
    return f"{quoted(file)} gives no shares of cells for this tree, and was not used."


@words("names-split")
def _names_split(*, name: str) -> str:
    return (
        f"A line of the names such as {quoted(name)} was read as several mutations. "
        "To keep it as one name, put it in double quotes."
    )


@words("fields-unused")
def _fields_unused(*, fields: list[str], count: int) -> str:
    return f"The figures under {listed(list(map(quoted, fields)), 4, count)} were not used."


@words("shares-exceed")
def _exceed(*, node: str, sample: str | None, excess: float) -> str:
    where = "" if sample is None else f" in {quoted(sample)}"
    return (
        f"Its shares of cells do not fit its shape: the clones under {quoted(node)} add up to "
        f"{100 * excess:.0f} percentage points more than it{where}. They are taken as given."
    )


@words("allele-frequencies")
def _allele_frequencies() -> str:
    return (
        "Its allele frequencies were not used. They are not shares of cells, which also depend on "
        "purity and copy number."
    )


@words("samples-empty")
def _samples_empty(*, samples: list[str], count: int) -> str:
    named = listed(list(map(quoted, samples)), 3, count)
    return (
        f"No cell of the {agreeing(count, 'sample', 'samples')} {named} carries a mutation, "
        "so no shares are given there."
    )
