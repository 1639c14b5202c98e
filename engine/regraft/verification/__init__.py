"""Replay a saved comparison. This package shares no code with the solvers, on purpose."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from regraft.base.budget import DEFAULT_TIME_LIMIT, Budget
from regraft.base.errors import RegraftError, VerificationError, quoted

_KNOWN_VERSIONS = (1, 2)


@dataclass(frozen=True)
class Verification:
    """The claims that were found true, and those that could be neither confirmed nor refuted.

    Attributes:
        main_not_checked: those that a reader is told first, such as that no fewer changes will do.
        unproved: why the result is not proved throughout: its ranges, and its claims that went
            unchecked. What no saved result could show, such as its source, is not among them.
    """

    checked: list[str]
    not_checked: list[str]
    main_not_checked: list[str] = field(default_factory=list)
    unproved: list[str] = field(default_factory=list)


def verify(
    result: Mapping[str, Any], *, time_limit: float | None = DEFAULT_TIME_LIMIT
) -> Verification:
    """Check a comparison's `to_dict()`, and return what was checked and what was not.

    Every script is replayed and every witness tested. A bound that has no short witness is proved
    again from the definition, if that can be done within `time_limit` seconds.

    >>> import regraft
    >>> verify(regraft.compare("((C)B)A;", "(B,C)A;").to_dict()).unproved
    []

    Raises:
        VerificationError: a claim is false, or the result is damaged.
    """
    from regraft.verification.whole import audited, beyond_any_check, ranges_in

    budget = Budget(time_limit)
    if not isinstance(result, Mapping):
        raise RegraftError(f"verify takes a comparison's to_dict(), not a {type(result).__name__}.")
    if "rearrangement" not in result and "link_and_cut" not in result:
        raise RegraftError("This is not a comparison. Save one with: regraft compare A B --json")
    version = result.get("schema_version")
    if type(version) is not int or version not in _KNOWN_VERSIONS:
        raise VerificationError(
            f"The result has schema_version {quoted(version)}, and this release knows up to "
            f"{_KNOWN_VERSIONS[-1]}. If a newer regraft wrote it, upgrade."
        )
    try:
        audit = audited(result, budget)
        ranges, beyond = ranges_in(result), beyond_any_check(result)
    except RegraftError:
        raise
    except KeyError as missing:
        raise VerificationError(
            f"The result is damaged: {quoted(missing.args[0])} is missing where it is needed."
        ) from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError, RecursionError):
        raise VerificationError(
            "The result is damaged: a value does not have the type that the schema gives it."
        ) from None
    unproved = [f"{name} is a range" for name in ranges]
    if count := len(audit.not_checked):
        unproved.append(f"{count:,} {'claim' if count == 1 else 'claims'} went unchecked")
    return Verification(audit.checked, audit.not_checked + beyond, audit.main_not_checked, unproved)
