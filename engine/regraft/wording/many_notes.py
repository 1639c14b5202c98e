"""What to know of many trees, and of the work on them, before relying on the numbers."""

from typing import Any

from regraft.measures.table import TABLE
from regraft.wording.many import tree_called
from regraft.wording.phrases import agreeing, counted, listed
from regraft.wording.registry import WORDINGS, words

_NOT_METRIC = "the matrix is not a metric: it need not obey the triangle inequality"


@words("several-patients")
def _several_patients(
    *, patients: list[str], count: int, shown_by: str, maybe_samples: bool, certain: bool
) -> str:
    kind = "patients or samples" if maybe_samples else "patients"
    whose = f"{count:,} {kind} ({listed(patients, 3, count)})"
    if not certain:
        return f"The trees' names suggest {whose}, though all have the same labels."
    by_names = "By their names, these" if shown_by == "names" else "These"
    return f"{by_names} are the trees of {whose}, and not rival trees of one tumour."


@words("few-in-all")
def _few_in_all(*, in_all: int, in_any: int) -> str:
    return (
        f"These trees may not describe one tumour: {f'only {in_all:,}' if in_all else 'none'} of "
        f"their {in_any:,} labels {agreeing(max(in_all, 1), 'is', 'are')} in all of them."
    )


@words("ids-differ")
def _ids_differ(*, example: str) -> str:
    return (
        f"These files may not describe one tumour: their labels are ids such as {example}, which "
        "start again in each input, and not all files have the same ones."
    )


@words("spellings-differ")
def _spellings_differ(*, pairs: list[list[str]], notation: bool) -> str:
    said = f"{' and '.join(pairs[0])} may be one mutation in two spellings"
    if len(pairs) > 1:
        said += f", and so may {' and '.join(pairs[1])}"
    if len(pairs) > 2:
        said += ", among others"
    step = "set the option match to variant" if notation else "use the option rename"
    return f"{said}. They count as different; to match them, {step}."


@words("orders-fixed")
def _orders_fixed() -> str:
    return (
        "Each distance holds for one assumed order within clones and one pairing of copies. "
        "Another may give a smaller one."
    )


@words("measure-is-no-metric")
def _measure_is_no_metric(*, measure: str) -> str:
    return f"With the {TABLE[measure].noun}, {_NOT_METRIC}."


@words("sampled")
def _sampled(*, sample: int, distinct: int) -> str:
    return (
        f"Clusters were looked for in a sample of {sample:,} of the {distinct:,} distinct trees, "
        "drawn by weight."
    )


@words("unassigned")
def _unassigned(*, trees: int) -> str:
    return (
        f"{counted(trees, 'tree')} {agreeing(trees, 'is', 'are')} in no cluster, for want of a "
        "distance to each cluster's central tree."
    )


@words("label-sets-differ")
def _label_sets_differ(*, in_all: int, in_any: int, shared_only: bool, metric: bool) -> str:
    sentence = f"The trees have different labels: {in_all:,} of {in_any:,} are in all of them."
    if shared_only:
        return (
            f"{sentence} Each pair is compared on the labels that it shares. Hence {_NOT_METRIC}. "
            "A tree with few labels may look central for that reason alone."
        )
    return sentence if metric else f"{sentence} Hence {_NOT_METRIC}."


@words("clones-differ")
def _clones_differ() -> str:
    return (
        "The trees group their labels into different clones, or have repeated labels or empty "
        f"nodes. Hence {_NOT_METRIC}. A tree that resolves "
        "little conflicts with little, and may look central for that reason alone."
    )


@words("copies-differ")
def _copies_differ() -> str:
    return f"The trees repeat labels or differ in their losses. Hence {_NOT_METRIC}."


@words("roots-differ")
def _roots_differ(*, roots: int) -> str:
    return (
        f"The trees have {roots:,} different roots, and only a pair whose roots differ is put "
        f"under a germline root. Hence {_NOT_METRIC}."
    )


@words("weights-unused")
def _weights_unused(*, weighted: int, trees: int) -> str:
    cause = (
        "All weights are 0" if weighted == trees else f"Only {weighted:,} of the {trees:,} trees"
    )
    have = "" if weighted == trees else f" {agreeing(weighted, 'has', 'have')} a weight"
    return f"{cause}{have}, so weights were ignored and every tree counts once."


@words("weights-pooled")
def _weights_pooled(*, files: int) -> str:
    return f"Weights from {files:,} files were pooled as they stand, and scaled to add up to 1."


@words("workers-failed")
def _workers_failed(*, errors: list[str]) -> str:
    return (
        f"Some of the work failed twice in the workers ({listed(errors)}). Check that the "
        "workers are running, have enough memory, and have the same version of regraft."
    )


@words("compile-not-kept")
def _compile_not_kept() -> str:
    return (
        "The compiled search could not be saved, so every large run compiles it again or goes "
        "without. Set NUMBA_CACHE_DIR to a folder that can be written and has room."
    )


@words("checkpoint-damaged")
def _checkpoint_damaged(*, blocks: int) -> str:
    return (
        f"{counted(blocks, 'file')} of the checkpoint could not be used and "
        f"{agreeing(blocks, 'was', 'were')} passed over."
    )


@words("reading-many")
def _reading_many(
    *, trees: int, of: int, example: str | None, code: str, evidence: dict[str, Any]
) -> str:
    if of == 1:
        return WORDINGS[code](**evidence)
    which = "Every tree" if trees == of else f"{trees:,} of the {of:,} trees"
    if example is not None:
        has = "has" if trees == of else "have"
        which += f" {has} a note such as this, on {tree_called(example)}"
    return f"{which}: {WORDINGS[code](**evidence)}"


@words("renamed-in-all")
def _renamed_in_all(*, renames: dict[str, str], count: int) -> str:
    each = [f"{old} to {new}" for old, new in renames.items()]
    return f"Renamed as asked, in every tree: {listed(each, total=count)}."
