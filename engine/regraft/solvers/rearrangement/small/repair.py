"""From a relaxed solution to a true permutation. Nothing here bears on the proved bound."""

from regraft.base.jit import kernel_helper
from regraft.solvers.rearrangement.small.workspace import NONE, Position, Record


@kernel_helper
def repair(work: Record, a: Record, b: Record) -> None:
    """Turn `choice` into the permutation `image`."""
    n, choice, support = work["n"], work["choice"], work["support"]
    image, owner, twin = work["image"], work["owner"], work["twin"]
    for u in range(len(image)):
        owner[u] = image[u] = NONE
        support[u] = 1 if choice[u] == twin[u] else 0
    for u in range(1, n):
        if choice[u] != NONE:
            survives = 1 if b["parent"][choice[u]] == choice[a["parent"][u]] else 0
            support[u] += survives
            support[a["parent"][u]] += survives
    # A contested image goes to the node that scores most with it.
    for u in range(n):
        v = choice[u]
        if v != NONE:
            if owner[v] != NONE:
                if support[owner[v]] >= support[u]:
                    continue
                image[owner[v]] = NONE
            image[u], owner[v] = v, u
    if work["has_clones"]:
        _hit_missed_units(work, a, b)
    # The others look for a free image that keeps their label, or else one of their edges.
    for u in range(1, n):
        if image[u] == NONE:
            v, above = twin[u], image[a["parent"][u]]
            if owner[v] != NONE and above != NONE:
                for j in range(b["start"][above], b["start"][above] + b["degree"][above]):
                    if owner[b["children"][j]] == NONE:
                        v = b["children"][j]
            if owner[v] != NONE:
                for i in range(a["start"][u], a["start"][u] + a["degree"][u]):
                    below = image[a["children"][i]]
                    if below != NONE and owner[b["parent"][below]] == NONE:
                        v = b["parent"][below]
            if owner[v] == NONE:
                image[u], owner[v] = v, u
    spare = 0
    for u in range(1, n):
        if image[u] == NONE:
            while owner[spare] != NONE:
                spare += 1
            image[u], owner[spare] = spare, u


@kernel_helper
def _hit_missed_units(work: Record, a: Record, b: Record) -> None:
    """Pair free slots of each unit that is not hit, next to a neighbour's image if possible."""
    image, owner = work["image"], work["owner"]
    for unit in range(1, work["n"]):
        first, end = b["top"][work["twin"][unit]], b["end"][work["twin"][unit]]
        best, best_u, best_v = -1, Position(0), Position(0)
        for u in range(a["top"][unit], a["end"][unit]):
            if first <= image[u] < end:
                best = -1
                break
            for v in range(first, end if image[u] == NONE else first):
                if owner[v] == NONE:
                    kept = 1 if image[a["parent"][u]] == b["parent"][v] else 0
                    for i in range(a["start"][u], a["start"][u] + a["degree"][u]):
                        below = image[a["children"][i]]
                        if below != NONE and b["parent"][below] == v:
                            kept += 1
                    if kept > best:
                        best, best_u, best_v = kept, Position(u), Position(v)
        if best >= 0:
            image[best_u], owner[best_v] = best_v, best_u


@kernel_helper
def keep_if_better(work: Record, a: Record, b: Record) -> None:
    """Score the permutation `image`: the units that it hits plus its surviving edges."""
    image = work["image"]
    score = 1
    for u in range(1, work["n"]):
        twin = work["twin"][u]
        is_hit = image[u] == twin
        for slot in range(a["top"][u], a["end"][u] if work["has_clones"] else 0):
            is_hit |= b["top"][image[slot]] == b["top"][twin]
        score += 1 if is_hit else 0
        score += 1 if b["parent"][image[u]] == image[a["parent"][u]] else 0
    if score > work["score"]:
        work["score"] = score
        for u in range(len(image)):
            work["best"][u] = image[u]
