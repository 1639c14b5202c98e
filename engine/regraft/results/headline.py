"""The one answer that every face leads with, and what could overturn it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from regraft.model.labels import numbers_mutations, only_numbers
from regraft.model.tree import Tree
from regraft.prepare import Prepared
from regraft.results import naming
from regraft.results.agreement import Agreement
from regraft.results.opening import Opening
from regraft.results.respellings import if_matched, respellings_of
from regraft.wording.headline import Grade, grade_of, rests_on_little
from regraft.wording.summary import is_warning
from regraft.wording.trace import Trace, trace

if TYPE_CHECKING:
    from regraft.results.comparison import Comparison

_SAMPLE = 4
_MOST_TYPED = 4
# After these, a number is the name that the user's own table gives to a mutation.
_NAMED = ("clusters-joined", "names-given")


@dataclass(frozen=True, repr=False)
class Headline:
    """A comparison's answer in one graded sentence. `Comparison.summary` is all of its sentences.

    Attributes:
        details: where there are strays, which clones moved and how much is scatter; where shares
            are known, the disputed cells and what only one tree has; then the agreement, the
            count of changes, and what was not compared.
        warnings: what could overturn it: "cluster-numbers", "respelling", "few-shared",
            "genes-differ", "other-patients", "clones-blurred", or a "reading" of a file that was
            a guess.
        rename: `{old: new}`, which matches the labels that look like one mutation, if any do.
    """

    _lead: Trace
    _figures: dict[str, Any]
    _respelling: Trace | None
    details: list[Trace]
    warnings: list[Trace]
    rename: dict[str, str]

    @property
    def grade(self) -> Grade:
        """A clean pass is "identical" or "compatible". A pass is "doubtful" if it rests on little,
        and "notable" if many cells hold something that only one tree has, or has much more of.

        A conflict is "minor" if at least four fifths of the shared labels agree, "major" if no
        more than half can, and else "partial".
        """
        return grade_of(self._lead.evidence)

    @property
    def sentence(self) -> str:
        return self._lead.sentence

    def to_dict(self) -> dict[str, Any]:
        """The attributes as JSON values, with the `code` and `evidence` of the sentence."""
        return {
            "grade": self.grade,
            **self._lead.to_dict(),
            "details": [detail.to_dict() for detail in self.details],
            "warnings": [warning.to_dict() for warning in self.warnings],
            "rename": dict(self.rename),
        }

    def __repr__(self) -> str:
        return f"<Headline, {self.grade}: {self.sentence}>"


def lead_of(headline: Headline) -> Trace:
    """The sentence as a trace, for the engine's later stages."""
    return headline._lead


def figures_of(headline: Headline) -> dict[str, Any]:
    """What an `Opening` needs, to tell it again to one reader."""
    return headline._figures


def respelling_of(headline: Headline) -> Trace | None:
    """The likely respellings, also where matching them would change nothing that matters."""
    return headline._respelling


def step_of(headline: Headline, warning: Trace) -> Trace | None:
    """The flags that settle a warning, if there are any."""
    choices = []
    if warning.code == "cluster-numbers":
        given = ["--clusters-a", "TABLE", "--clusters-b", "TABLE"]
        choices.append(["--clusters", "auto"] if warning.evidence["auto"] else given)
    if warning.code == "respelling":
        match = warning.evidence["match"]
        if match != "variant" and len(headline.rename) <= _MOST_TYPED:
            pairs = headline.rename.items()
            choices.append([word for old, new in pairs for word in ("--rename", f"{old}={new}")])
        if match:
            choices.append(["--match", match])
    return trace("command-line-step", choices=choices) if choices else None


def headline_of(comparison: "Comparison") -> Headline:
    prepared, result = comparison._prepared, comparison.rearrangement
    agreement = comparison.agreement
    shared, aside = naming.tallies(prepared)
    counts = {"shared": prepared.shared, "set_aside": len(naming.set_aside(prepared))}
    fixed = comparison._options.method == "fixed-order"
    unordered = any(side.order_assumed.any() for side in prepared.sides.values())
    repeats = any(note.code == "copies-paired" for note in prepared.notes)
    choices = {"order": unordered, "pairing": repeats}
    assumed = [name for name, is_open in choices.items() if fixed and is_open]
    proved = not result.distance or bool(
        result.lower_bound and agreement.exceptions and "pairing" not in assumed
    )

    pairs = respellings_of(prepared)
    respelling = if_matched(comparison, pairs) if pairs else None
    numbers = cluster_numbers([comparison.a, comparison.b]) if _may_be_numbers(prepared) else None
    warnings = [numbers] if numbers else []
    if respelling and respelling.evidence["changes"]:
        warnings.append(respelling)
    warnings += [x for x in comparison.preparation.notes if is_warning(x.code, x.evidence)]
    genes_differ = any(x.code == "genes-differ" for x in warnings)
    warnings += _other_patients(comparison.a, comparison.b)
    little = rests_on_little(**counts)
    if little:
        warnings.append(trace("few-shared", **counts, kinds=naming.kinds_in(shared, aside)))

    hides_conflict = respelling is not None and respelling.evidence["then"]["outcome"] == "conflict"
    figures = {
        "verdict": comparison.verdict,
        "proved": proved,
        **counts,
        "agreed": agreement.agreed,
        "upper_bound": agreement.upper_bound,
        "numbers": numbers is not None,
        "doubts": genes_differ,
        "hidden_conflict": hides_conflict and comparison.verdict != "conflict",
    }
    opening = Opening(comparison, figures, list(naming.tree_names(comparison.a, comparison.b)))
    details = [*opening.story, *opening.first_notable]
    scatter = {"scatter": True} if opening.clones else {}
    if opening.clones:
        warnings += filter(None, [opening.clones.blurred()])
    if opening.clones and result.distance:
        fewest, bound = comparison.structure.distance, comparison.structure.lower_bound
        details.append(trace("summary-structure", structure=fewest, structure_bound=bound))
    both = [
        trace(
            "summary-changes",
            distance=result.distance,
            lower_bound=result.lower_bound,
            stopped=result.stopped,
            proved=proved,
            unordered=unordered,
            assumed=assumed,
            **scatter,
        )
    ]
    if prepared.shared > 1:  # else there is nothing to agree on
        both.append(_agreement(prepared, agreement, naming.kinds_in(shared), scatter))
    # The agreement counts the strays, so it must not follow "Without the strays".
    details += both if opening.clones and result.distance else reversed(both)
    if counts["set_aside"] and not little:
        details.append(trace("summary-basis", tally=aside))
    rename = {pair.b: pair.a for pair in pairs}
    return Headline(opening.lead, figures, respelling, details, warnings, rename)


def _other_patients(a: Tree, b: Tree) -> list[Trace]:
    """Only the trees' own patients and names count: a file's name is too often a tool's."""
    if not ((a.patient and b.patient) or (a.name and b.name)):
        return []
    from regraft.formats.patients import patients_of

    found = patients_of([a, b], names=["", ""])
    if not found.of or found.alike or any(x in y for x, y in (found.of, found.of[::-1])):
        return []
    return [trace("other-patients", patients=list(found.of))]


def _may_be_numbers(prepared: Prepared) -> bool:
    """One label nearly always shows that they are not, and spares a look at them all."""
    sample = [prepared.mutations.get(x, x) for x in prepared.labels_of(len(prepared.names) - 1)]
    return not sample or only_numbers(sample)


def _agreement(
    prepared: Prepared, agreement: Agreement, kinds: list[str], scatter: dict[str, bool]
) -> Trace:
    lists = {
        "exceptions": agreement.exceptions,
        "certain": agreement.certain,
        "tied": agreement.tied,
    }
    samples = {name: labels[:_SAMPLE] for name, labels in lists.items()}
    short = naming.short_names(prepared) if agreement.exceptions and not scatter else {}
    return trace(
        "summary-agreement",
        shared=agreement.shared,
        agreed=agreement.agreed,
        upper_bound=agreement.upper_bound,
        kinds=kinds,
        **samples,
        exceptions_count=len(agreement.exceptions),
        certain_count=len(agreement.certain),
        tied_count=len(agreement.tied),
        short={x: short[x] for sample in samples.values() for x in sample if x in short},
        **scatter,
    )


def cluster_numbers(trees: Sequence[Tree]) -> Trace | None:
    """The warning that is due if every tree holds only numbers."""
    notes = [note for tree in trees for note in tree.notes]
    named = all(any(note.code in _NAMED for note in tree.notes) for tree in trees)
    named = named or all(numbers_mutations(tree.format) for tree in trees)
    if named or not all(only_numbers(tree.label_set) for tree in trees):
        return None
    beside = [note.evidence for note in notes if note.code == "cluster-table-beside"]
    tables = list(dict.fromkeys(file for each in beside for file in each["files"]))
    auto = sum(bool(each.get("auto")) for each in beside) == len(trees)
    return trace("cluster-numbers", tables=tables, auto=auto)
