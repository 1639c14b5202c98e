"""Sentences about many patients."""

from regraft.wording.many import percentage
from regraft.wording.phrases import ORDINAL, agreeing, counted, listed
from regraft.wording.registry import words

_WHY_STOPPED = {
    "time-limit": "Time ran out",
    "cancelled": "The work was cancelled",
    "failed": "Workers failed",
    "model-size": "Some trees are too large for the exact search",
}
_TAKEN_FOR_A_PATIENT = {
    "file": "each name in the file was",
    "names": "the code in each tree's name was",
    "files": "each file was",
    "trees": "each tree was",
}


def share_of_patients(count: float) -> str:
    """A count that weights may have made fractional. What is above 0 is never shown as 0."""
    shown = f"{count:,.2f}".rstrip("0").rstrip(".")
    return "under 0.01" if count and shown == "0" else shown


@words("study")
def _study(
    *,
    patients: int,
    conflict: int,
    may_conflict: int,
    compatible: int,
    identical: int,
    failed: int,
    doubtful: int,
    respelt: int,
    agreed: int,
    upper_bound: int,
    shared: int,
    not_reached: int = 0,
    notable: int = 0,
    scatter_only: int = 0,
    with_cells: int = 0,
    many_cells: int = 0,
) -> str:
    kinds = {
        "may be in conflict": may_conflict,
        "are compatible": compatible,
        "are identical": identical,
        "could not be compared": failed,
    }
    if not_reached == patients:
        return f"The work ended before any of the {counted(patients, 'patient')} was reached."
    whom = counted(patients, "patient")
    if not_reached:
        whom = f"the {counted(patients - not_reached, 'patient')} reached, of {patients:,}"
    said = [f"The two trees are in conflict in {conflict:,} of {whom}."]
    if others := [f"{kind} in {count:,}" for kind, count in kinds.items() if count]:
        said.append(f"They {listed(others)}.")
    if scatter_only:
        said.append(f"In {scatter_only:,} of the conflicts, only scattered mutations are at odds.")
    if with_cells:
        known = "" if with_cells == conflict else " whose trees give shares"
        said.append(
            f"A tenth of the cells or more are disputed in {many_cells:,} of the "
            f"{counted(with_cells, 'conflict')}{known}."
        )
    if notable:
        said.append(
            f"In {notable:,} without a conflict, the trees still differ in many cells: in a "
            "mutation that only one has or loses, or in its share."
        )
    if doubtful:
        said.append(
            f"In {doubtful:,}, the lack of a conflict is weak evidence: it rests on few shared "
            "mutations, on bare numbers, on a spelling or on a pairing of repeats."
        )
    if shared:
        so_many = f"at least {agreed:,}" if agreed < upper_bound else f"{agreed:,}"
        said.append(
            f"In all they agree on {so_many} of the {counted(shared, 'mutation')} that both have."
        )
    return " ".join(said)


@words("study-respellings")
def _study_respellings(*, patients: int, names: list[str], count: int) -> str:
    said = (
        f"In {counted(patients, 'patient')}, labels that are in only one tree look like one "
        "mutation spelt in two ways. They were not matched."
    )
    if count:
        said += f" Renaming them would show a conflict in {count:,} more: "
        said += f"{listed(names, total=count)}."
    return said


@words("study-unpaired")
def _study_unpaired(*, tree: str, names: list[str], count: int) -> str:
    return (
        f"{counted(count, 'name')} {agreeing(count, 'is', 'are')} only in the {ORDINAL[tree]} set "
        f"of trees, and {agreeing(count, 'has', 'have')} no row: {listed(names, total=count)}."
    )


@words("study-unread")
def _study_unread(*, name: str, error: str) -> str:
    return f"{name} could not be read. {error}"


@words("study-heaviest")
def _study_heaviest(*, patients: int) -> str:
    return (
        f"{counted(patients, 'patient')} {agreeing(patients, 'has', 'have')} several trees on one "
        "side. The heaviest was compared, or the first where there are no weights; another could "
        "give another verdict."
    )


@words("study-samples")
def _study_samples(*, example: list[str], people: int, can_group: bool) -> str:
    advice = " The option to group samples counts each person once." if can_group else ""
    return (
        "The input does not tell samples from patients, so each name was counted as a patient. "
        f"Names such as {listed(example, 3)} may be samples of one person, which would leave "
        f"{counted(people, 'person', 'people')}.{advice}"
    )


@words("study-grouped")
def _study_grouped(*, example: list[str], names: int, people: int) -> str:
    return (
        f"As asked, names such as {listed(example, 3)} were taken for samples of one patient: "
        f"{names:,} names make {counted(people, 'patient')}."
    )


@words("study-patients-assumed")
def _study_patients_assumed(*, by: str) -> str:
    return (
        f"The input does not tell samples from patients, so {_TAKEN_FOR_A_PATIENT[by]} counted as "
        "a patient. Several samples or solutions of one person would count more than once."
    )


@words("study-shared-count")
def _study_shared_count(*, patients: int) -> str:
    return (
        f"{counted(patients, 'patient')} {agreeing(patients, 'has', 'have')} several trees. These "
        "share the patient's one count, by weight or else equally, so the table may hold fractions."
    )


@words("study-one-a-node")
def _study_one_a_node() -> str:
    return (
        "No tree has two mutations in one clone. A method that gives each mutation its own node "
        "chooses an order even where the data show none, and such orders are counted too."
    )


@words("study-commonest")
def _study_commonest(*, counted: int, genes: int) -> str:
    return (
        f"Of {genes:,} genes, only the {counted:,} that most patients have were counted. "
        "Name any others that you need."
    )


@words("study-numbers")
def _study_numbers(*, patients: int) -> str:
    return (
        f"In {counted(patients, 'patient')}, the labels are bare numbers. If each tree numbers its "
        "own clusters, they cannot be compared: join the trees to their mutations with the option "
        "clusters."
    )


@words("study-failed")
def _study_failed(*, names: list[str], count: int, error: str) -> str:
    return f"{listed(names, total=count)} could not be counted. {names[0]}: {error}"


@words("study-not-reached")
def _study_not_reached() -> str:
    return "The work ended before this patient was reached."


@words("study-stopped")
def _study_stopped(*, stopped: str, patients: int) -> str:
    return (
        f"{_WHY_STOPPED[stopped]}, so {counted(patients, 'patient')} "
        f"{agreeing(patients, 'was', 'were')} not reached or not settled."
    )


@words("gene-orders")
def _gene_orders(*, patients: int, pairs: int, numbers: bool) -> str:
    counted_in = f"Orders were counted in {counted(patients, 'patient')}"
    if numbers:
        return (
            f"No order is listed: the labels of these {counted(patients, 'patient')} are bare "
            "numbers or ids, which may mean something else in each. If they do name the same "
            "mutations in all, name the ones to count with the option genes."
        )
    if not patients:
        return "No patient was counted."
    if not pairs:
        return f"{counted_in}, of whom none has two of the genes."
    return f"{counted_in}, for {counted(pairs, 'pair')} of genes."


@words("gene-pair")
def _gene_pair(
    *,
    first: str,
    second: str,
    patients: float,
    before: float,
    after: float,
    together: float,
    apart: float,
    mixed: float,
) -> str:
    if not patients:
        return f"No patient has both {first} and {second}."
    ways = {
        "later": after,
        "in the same clone": together,
        "on a separate branch": apart,
        "in different orders on different branches": mixed,
    }
    is_whole = all(count == round(count) for count in (before, *ways.values()))

    def so_many(count: float) -> str:
        return share_of_patients(count) if is_whole else percentage(min(1, count / patients))

    said = f"{first} comes before {second} in {so_many(before)} of the "
    said += f"{counted(round(patients), 'patient')} with both"
    if others := [f"{way} in {so_many(count)}" for way, count in ways.items() if count]:
        said += f"; it is {listed(others)}"
    return f"{said}." if is_whole else f"{said}. A patient whose trees differ is divided."


@words("study-matched")
def _study_matched(*, match: str) -> str:
    if match == "gene":
        return (
            "Labels were matched by gene, so two different variants of one gene count as the same "
            "mutation. That can show conflicts which the labels as they are written do not."
        )
    return "Labels that differ only in notation were matched."


@words("study-set-aside")
def _study_set_aside(*, labels: int, patients: int) -> str:
    return (
        f"In {counted(patients, 'patient')}, {counted(labels, 'label')} in all "
        f"{agreeing(labels, 'is', 'are')} in only one of the two trees, and "
        f"{agreeing(labels, 'was', 'were')} left out of the comparison."
    )


@words("study-pictures")
def _study_pictures(*, drawn: int, of: int) -> str:
    return (
        f"The trees are drawn for {drawn:,} of the {counted(of, 'patient')} compared. The others "
        "are past the limit on time or on pictures; compare draws any pair."
    )


@words("study-key")
def _study_key(*, cells: bool, structure: bool, ranges: bool) -> str:
    said = [
        "The worst come first. The trees agree on all shared mutations but the exceptions; one "
        "marked (tie) could be exchanged for another. A verdict marked ? rests on few shared "
        "mutations, on bare numbers, on a spelling or on a pairing of repeats."
    ]
    if cells:
        said.append(
            "Disputed cells are those of one tree that cannot occur in the other, in the tree and "
            "sample that has most."
        )
    if structure:
        said.append("Structure counts the changes without the scattered mutations, the strays.")
    if ranges:
        said.append("Where the agreement is a range, fewer exceptions may do.")
    return " ".join(said)


@words("gene-orders-key")
def _gene_orders_key() -> str:
    return (
        "Each row counts the patients with both genes by where the first stands to the second. A "
        "gene lies where it is first mutated on each branch; mixed means that branches differ."
    )


@words("more-rows")
def _more_rows(*, count: int) -> str:
    return f"There {agreeing(count, 'is', 'are')} {counted(count, 'more row')}. A CSV file has all."


@words("study-older-rows")
def _older_rows(*, patients: int) -> str:
    return (
        f"For {counted(patients, 'patient')}, the checkpoint is from an earlier release or from "
        "other shares of cells, and there was no time to add the structure and the cells."
    )
