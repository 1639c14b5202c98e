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


@words("samples-empty")
def _samples_empty(*, samples: list[str], count: int) -> str:
    named = listed(list(map(quoted, samples)), 3, count)
    return (
        f"No cell of the {agreeing(count, 'sample', 'samples')} {named} carries a mutation, "
        "so no shares are given there."
    )
