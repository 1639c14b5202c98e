"""Whether one label is among those on which two trees agree."""

from regraft.wording.registry import words


@words("label-agreement")
def _agreement(label: str, standing: str, exception: bool, agreed: int, shared: int) -> str:
    if agreed == shared:
        return f"The trees agree on {label}, as on every mutation that both have."
    if standing == "agreed":
        return f"{label} is no exception: any conflict that it is in is put down to others."
    if standing == "certain":
        return (
            f"{label} is an exception: without it and {shared - agreed - 1:,} more the trees "
            "agree, and every smallest set of exceptions holds it."
            if shared - agreed > 1
            else f"{label} is the one exception: without it the trees agree."
        )
    if standing == "tied":
        return (
            f"{label} is listed as an exception, but an equally small set of exceptions spares it."
            if exception
            else f"{label} is not listed as an exception, but an equally small set of exceptions "
            "holds it."
        )
    listed = "is" if exception else "is not"
    return (
        f"{label} {listed} among the exceptions that were found. It is not settled "
        "whether that must be so."
    )
