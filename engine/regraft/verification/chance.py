"""Check that what is said of chance follows from the bounds of the shuffles."""

from statistics import median

from regraft.verification.audit import Audit, Result, require, require_equal


def check_chance(audit: Audit, chance: Result, structure: Result) -> None:
    uppers, lowers = chance["distances"], chance["lower_bounds"]
    bounds = list(zip(lowers, uppers, strict=True))
    require(all(0 <= lower <= upper for lower, upper in bounds), "a shuffle's bounds cross")
    figures = {
        "distance": structure["distance"],
        "shuffles": len(bounds),
        "median": median(uppers) if bounds else None,
        "median_lower_bound": median(lowers) if bounds else None,
        "as_close": sum(lower <= structure["distance"] for lower in lowers),
    }
    for key, value in figures.items():
        require_equal(chance[key], value, f"`{key}` of the shuffles")
    figures |= {
        "surely_as_close": sum(upper <= structure["lower_bound"] for upper in uppers),
        "lower_bound": structure["lower_bound"],
        "strays": bool(structure["strays"]),
    }
    require(chance["summary"]["evidence"] == figures, "the sentence on chance has other figures")
    require(
        not chance["exact"] or (uppers == lowers and structure["exact"]),
        "a range of the shuffles is given as exact",
    )
    audit.checked.append("What is said of chance follows from the distances of the shuffles.")
    audit.not_checked.append("The distances of the shuffled trees themselves.")
