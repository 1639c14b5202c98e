"""The questions on one set of trees against another."""

from regraft.many.sets.result import SetComparison
from regraft.render.topics.parts import Row, Topic, listing, meaning


def pairs(sets: SetComparison) -> list[Row]:
    return [
        {key: value for key, value in vars(pair).items() if not key.endswith("_labels")}
        for pair in sets.pairs
    ]


TOPICS: dict[str, Topic] = {
    "pairs": listing(pairs),
    "rows": listing(pairs),
    "measures": listing(lambda sets: [{sets.measure: meaning(sets.measure)}]),
}
