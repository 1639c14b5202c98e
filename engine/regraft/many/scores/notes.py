"""What a reader of scores should know of the labels, and of what was not reached."""

from collections.abc import Mapping, Sequence

from regraft.base.facts import Fact
from regraft.many.notes import reading_notes, rename_notes
from regraft.many.scores.result import Score
from regraft.many.scores.sheet import ScoreSheet
from regraft.measures.table import TABLE
from regraft.model.tree import Tree
from regraft.results.headline import cluster_numbers
from regraft.wording.summary import is_caveat
from regraft.wording.trace import Trace, trace

_SAMPLE = 10
# Fewer labels than make one triple are alike in almost any two trees.
_FEWEST_SHARED = 3


def shares_few(shared: int, missing: int) -> bool:
    """Whether a score on the shared labels says little of the true tree."""
    return missing > 0 and (shared < _FEWEST_SHARED or shared < missing)


def warnings_on(scores: Sequence[Score], labels: str) -> list[Trace]:
    """What must be said with the answer: an estimate can look good by leaving mutations out."""
    warnings = []
    if labels == "shared" and (most := max(len(score.missing) for score in scores)):
        worst = sorted((x for x in scores if len(x.missing) == most), key=lambda x: x.name)
        warnings.append(
            trace(
                "score-coverage",
                names=[score.name for score in worst[:_SAMPLE]],
                count=len(worst),
                estimates=len(scores),
                missing=most,
                same=all(score.missing == worst[0].missing for score in worst),
                shared=worst[0].shared if shares_few(worst[0].shared, most) else None,
            )
        )
    if late := [score for score in scores if score.not_reached]:
        measures = dict.fromkeys(name for score in late for name in score.not_reached)
        warnings.append(
            trace(
                "score-not-reached",
                measures=[TABLE[name].noun for name in measures],
                estimates=len(late),
                of=len(scores),
                stopped=late[0].reasons[late[0].not_reached[0]].evidence["cause"],
            )
        )
    return warnings


def notes_on(
    truth: Tree,
    sheets: Sequence[ScoreSheet],
    scores: Sequence[Score],
    labels: str,
    renames: Mapping[str, str],
) -> list[Trace]:
    estimates = [sheet.estimate for sheet in sheets]
    trees = [truth, *(tree for estimate in estimates for tree in estimate.trees)]
    numbers = cluster_numbers(trees)
    notes = ([numbers] if numbers else []) + _unshared(sheets[0].truth, scores, labels)
    if repeating := [sheet.estimate.name for sheet in sheets if sheet.repeats]:
        notes.append(trace("score-repeats", estimates=repeating[:_SAMPLE], count=len(repeating)))
    if posteriors := [each.name for each in estimates if len(each.trees) > 1]:
        notes.append(
            trace("score-posteriors", estimates=posteriors[:_SAMPLE], count=len(posteriors))
        )
    names = ["the truth", *(each.name for each in estimates for _ in each.trees)]
    spellings = [note for sheet in sheets for note in sheet.spellings]
    return notes + notes_on_reading(trees, names, renames, spellings)


def notes_on_reading(
    trees: Sequence[Tree], names: Sequence[str], renames: Mapping[str, str], spellings: list[Fact]
) -> list[Trace]:
    """What was renamed, matched or assumed: one note of each kind."""
    unused = [old for old in renames if not any(old in tree.label_set for tree in trees)]
    notes = rename_notes(renames, unused)
    first_of_kind: dict[str, Fact] = {}
    for note in spellings:
        first_of_kind.setdefault(note.code, note)
    notes += [Trace(note.code, note.evidence) for note in first_of_kind.values()]
    read = reading_notes(trees, names)
    return notes + [note for note in read if is_caveat("reading", note.evidence, "auto")]


def _unshared(truth: Tree, scores: Sequence[Score], labels: str) -> list[Trace]:
    """Those that differ most are named, and their order does not choose among them."""
    unshared = [score for score in scores if score.missing or score.extra]
    if not unshared:
        return []
    worst = min(unshared, key=lambda score: (-len(score.missing) - len(score.extra), score.name))
    alike = sorted(x.name for x in unshared if (x.missing, x.extra) == (worst.missing, worst.extra))
    notes = [
        trace(
            "score-unshared",
            estimate=worst.name,
            names=alike[:_SAMPLE],
            count=len(alike),
            missing=len(worst.missing),
            extra=len(worst.extra),
            missing_labels=worst.missing[:_SAMPLE],
            extra_labels=worst.extra[:_SAMPLE],
            others=len(unshared) - len(alike),
            labels=labels,
        )
    ]
    from regraft.prepare.spelling import genes_in
    from regraft.prepare.spelling_guesses import likely_respellings

    if pairs := likely_respellings(worst.missing, worst.extra, genes_in([truth])):
        notes.append(
            trace(
                "score-respelling",
                true=pairs[0].a,
                estimated=pairs[0].b,
                count=len(pairs),
                notation=all(pair.reason == "notation" for pair in pairs),
            )
        )
    return notes
