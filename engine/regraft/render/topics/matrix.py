"""The questions on a matrix."""

from itertools import combinations

from regraft.base.errors import RegraftError
from regraft.many.matrix import DistanceMatrix
from regraft.measures.table import TABLE
from regraft.render.topics.parts import Row, Topic, listing, meaning


def ranking(matrix: DistanceMatrix) -> list[Row]:
    """The nearest to the first reference come first."""
    if matrix.shared is None:
        raise RegraftError("A ranking needs a reference. Compare the trees with one.")
    return [
        {"position": row, "name": matrix.names[row]}
        | _cell(matrix, row, 0)
        | {"shared": matrix.shared.item(row, 0)}
        for row in matrix.order()
    ]


def _pairs(matrix: DistanceMatrix) -> list[Row]:
    names = matrix.names
    if matrix.shared is not None:
        return ranking(matrix)
    return [
        {"first": names[row], "second": names[column], **_cell(matrix, row, column)}
        for row, column in combinations(range(len(names)), 2)
    ]


def _cell(matrix: DistanceMatrix, row: int, column: int) -> Row:
    if reason := matrix.reason(row, column):
        return {"reason": reason}
    upper, lower = (cells.item(row, column) for cells in (matrix.values, matrix.lower_bounds))
    figure = "similarity" if TABLE[matrix.measure].is_similarity else "distance"
    return {figure: upper} if upper == lower else {"at_least": lower, "at_most": upper}


TOPICS: dict[str, Topic] = {
    "pairs": listing(_pairs),
    "ranking": listing(ranking),
    "rows": listing(_pairs),
    "measures": listing(lambda matrix: [{matrix.measure: meaning(matrix.measure)}]),
}
