"""The seven rules of docs/preparation.md, in order."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from regraft.base.errors import RegraftError, quoted, quoted_sample
from regraft.base.facts import fact
from regraft.base.option_names import option
from regraft.model.arrays import NO_PARENT
from regraft.model.labels import sorted_labels
from regraft.model.tree import Tree
from regraft.prepare.copies import NodeLabels, Numbered, Numbering
from regraft.prepare.joining import Labelled, joined
from regraft.prepare.near_misses import near_misses
from regraft.prepare.notes import ORDINALS, SAMPLE, Notes
from regraft.prepare.prepared import Prepared
from regraft.prepare.renaming import checked_renames, renamed
from regraft.prepare.repeats import Repeats, has_one_way
from regraft.prepare.spelling import checked_match, matched
from regraft.prepare.spelling_guesses import likely_respellings
from regraft.prepare.textbook import untouched
from regraft.prepare.units import group_labels
from regraft.solvers.pairings import Pairing


def prepare(
    a: Tree,
    b: Tree,
    *,
    rename: Mapping[str, str] | None = None,
    match: str = "exact",
    strict: bool = False,
    common_root: bool = True,
    fixed_order: bool = False,
) -> Prepared:
    """Bring two trees to one label set and, if `common_root`, to one root.

    With `strict`, refuse wherever a rule other than the user's own renaming would be needed.
    The orders within clones and the pairing of copies are a first guess, which `fixed_order` keeps.
    """
    notes = Notes(strict, fixed_order, match=match)
    for note in [*a.notes, *(note for note in b.notes if note not in a.notes)]:
        sides = [side for side, tree in (("a", a), ("b", b)) if note in tree.notes]
        notes.facts.append(fact("reading", trees=sides, code=note.code, evidence=note.evidence))
    a, b = _apply_renames(a, b, checked_renames(rename), notes)
    variants = {"a": a, "b": b} if match == "gene" else {}
    (a, b), matching = matched((a, b), checked_match(match))
    notes.facts += matching
    if prepared := untouched(a, b, common_root):
        prepared = replace(prepared, notes=tuple(notes.facts), fixed_order=fixed_order)
        return _with_variants(prepared, variants)
    for side, tree in ("a", a), ("b", b):
        _refuse_leaf_labelled(side, tree)
    numbering = Numbering(a, b)
    under = partial(_apply_rules, a, b, variants, common_root, notes, numbering)
    prepared = under(numbering.guess)
    if all(has_one_way(*both) for both in numbering.nodes):
        return prepared
    if fixed_order:
        return replace(prepared, pairing="assumed")
    return replace(prepared, repeats=Repeats.of(numbering, prepared, under), pairing="open")


def _apply_renames(a: Tree, b: Tree, renames: dict[str, str], notes: Notes) -> tuple[Tree, Tree]:
    if renames:
        present = a.label_set | b.label_set
        if used := {old: renames[old] for old in sorted_labels(present.intersection(renames))}:
            notes.facts.append(fact("renamed", renames=used))
        if unused := sorted_labels(renames.keys() - present):
            notes.facts.append(fact("renames-unused", labels=unused[:SAMPLE], count=len(unused)))
    return renamed(a, renames), renamed(b, renames)


def _apply_rules(
    a: Tree,
    b: Tree,
    variants: Mapping[str, Tree],
    common_root: bool,
    notes: Notes,
    numbering: Numbering,
    pairing: Pairing,
) -> Prepared:
    trees, notes = {"a": a, "b": b}, replace(notes, facts=list(notes.facts))
    labels, mutations = _number_labels(a, b, numbering.under(pairing), notes)
    units, unshared = group_labels(labels["a"], labels["b"])
    _note_unshared(dict(zip("ab", unshared, strict=True)), bool(units), mutations, notes)
    kept = {}
    for side, set_aside in zip("ab", unshared, strict=True):
        _note_empty_nodes(side, trees[side], labels[side], set(set_aside), notes)
        kept[side] = Labelled(trees[side], labels[side], tuple(set_aside))
    prepared = replace(joined(kept, units, notes, common_root), mutations=mutations, paired=pairing)
    return _with_variants(prepared, variants)


def _with_variants(prepared: Prepared, variants: Mapping[str, Tree]) -> Prepared:
    if not variants:
        return prepared
    sides = {x: replace(side, before_matching=variants[x]) for x, side in prepared.sides.items()}
    return replace(prepared, sides=sides)


def _refuse_leaf_labelled(side: str, tree: Tree) -> None:
    inner = set(tree.parents.tolist()) - {NO_PARENT}
    on_inner_nodes = any(tree.labels[node] or tree.losses[node] for node in inner)
    if len(inner) > 1 and not on_inner_nodes and tree.label_set:
        raise RegraftError(
            f"The {ORDINALS[side]} tree is leaf-labelled: its labels are on leaves only, as in "
            "a tree of cells, samples or species (preparation rule 4). These distances need "
            "mutations on inner nodes too. Give the mutation tree or the clone tree instead."
        )


def _number_labels(
    a: Tree, b: Tree, result: Numbered, notes: Notes
) -> tuple[dict[str, NodeLabels], dict[str, str]]:
    rule = "2 (losses and repeats)"
    if result.lost:
        note = fact("losses", labels=result.lost[:SAMPLE], count=len(result.lost))
        notes.applied(rule, f"there is a loss of {quoted_sample(result.lost)}", note)
    if result.repeated:
        note = fact(
            "copies-paired",
            labels=result.repeated[:SAMPLE],
            count=len(result.repeated),
            **notes.searched,
        )
        notes.applied(rule, f"a tree repeats {quoted_sample(result.repeated)}", note)
    labels = dict(zip("ab", result.labels, strict=True))
    for side, tree in _roots_that_are_labels(a, b).items():
        labels[side][tree.root] = (tree.node_names[tree.root],)
        notes.facts.append(fact("root-is-a-label", tree=side, label=tree.node_names[tree.root]))
    return labels, result.mutations


def _roots_that_are_labels(a: Tree, b: Tree) -> dict[str, Tree]:
    """Roots such as `root` or SCITE's n+1 look mutation-free, but may be labels like any other.

    They are where the other tree has that very label, and the two label sets then agree.
    """
    free = {
        side: t for side, t in (("a", a), ("b", b)) if not (t.labels[t.root] or t.losses[t.root])
    }
    if not free:
        return {}
    roots = {tree.node_names[tree.root] for tree in free.values()}
    if not all(root in a.label_set or root in b.label_set for root in roots):
        return {}
    unshared = a.label_set ^ b.label_set
    own_labels = any(tree.node_names[tree.root] in tree.label_set for tree in free.values())
    return free if roots == unshared and not own_labels else {}


def _note_unshared(
    only: dict[str, list[str]], any_shared: bool, mutations: dict[str, str], notes: Notes
) -> None:
    spellings = [[label for label in only[side] if label not in mutations] for side in "ab"]
    misses = near_misses(*spellings)
    if not any_shared:
        for side in "ab":
            if not only[side]:
                raise RegraftError(
                    f"The trees have no shared labels, as the {ORDINALS[side]} holds no mutation "
                    "at all. Check that it is the right file, and how it was read."
                )
        for read in (x.evidence for x in notes.facts if x.code == "reading"):
            if read["code"] == "cluster-table-beside" and read["evidence"].get("auto"):
                raise RegraftError(
                    f"The trees have no shared labels. The {ORDINALS[read['trees'][0]]} holds "
                    f"only numbers, and {quoted_sample(read['evidence']['files'])} lies beside "
                    f"it. To use that table of clusters, give {option('clusters', 'auto')}."
                )
        shown = {side: quoted_sample(only[side]) for side in "ab"}
        alike = likely_respellings(spellings[0], spellings[1])
        hint = f" (is {quoted(alike[0].a)} the same as {quoted(alike[0].b)}?)" if alike else ""
        looser = {"exact": ("variant", "gene"), "variant": ("gene",)}.get(notes.match, ())
        untried = " or ".join(option("match", match) for match in looser)
        or_match = f", or try {untried}" if untried else ""
        raise RegraftError(
            f"The trees have no shared labels. The first has {shown['a']}; the second has "
            f"{shown['b']}. If they spell the same mutations differently{hint}, map one spelling "
            f"to the other with {option('rename')}{or_match}. "
            "If one numbers its mutations or its clusters, give their "
            f"table with {option('names')} or {option('clusters')}."
        )
    for side, labels in only.items():
        if labels:
            note = fact("set-aside", tree=side, labels=labels[:SAMPLE], count=len(labels))
            cause = f"only the {ORDINALS[side]} tree has {quoted_sample(labels)}"
            notes.applied("3 (unshared labels)", cause, note)
    if misses:
        notes.facts.append(fact("near-misses", pairs=misses))


def _note_empty_nodes(
    side: str, tree: Tree, labels: NodeLabels, set_aside: set[str], notes: Notes
) -> None:
    empty = sum(set_aside.issuperset(held) for node, held in enumerate(labels) if node != tree.root)
    if empty:
        cause = f"the {ORDINALS[side]} tree has nodes without a label"
        notes.applied("4 (empty nodes)", cause, fact("empty-nodes", tree=side, count=empty))
