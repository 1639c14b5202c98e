"""Check what a headline says of clones: which correspond, which moved, and what is scatter."""

from collections import Counter
from itertools import pairwise

from regraft.verification.audit import Result, require, require_close, require_equal
from regraft.verification.cells import Shares, require_range
from regraft.verification.clones import GivenTrees, Place
from regraft.verification.structure import CloneTable

_BLURRED_FROM = 1 / 3


def check_clone_story(given: GivenTrees, shares: Shares, result: Result) -> None:
    headline = result["headline"]
    parts = [*headline["details"], *headline["warnings"]]
    said = Counter(part["code"] for part in parts)
    lead = headline["evidence"].get("clones")
    if lead is None:
        require(
            not any(code.startswith("clone") for code in said)
            and (not given.strays or headline["grade"] == "doubtful"),
            "the headline's account of the clones is missing or uncalled for",
        )
        return
    require(given.strays, "the headline speaks of strays, and there are none")
    story = _Story(given, shares, result["structure"])
    story.check_lead(**lead)
    checks = {
        "clone-moved": story.check_moved,
        "clones-regrouped": story.check_regrouped,
        "clones-regrouped-count": story.check_regrouped_count,
        "clones-stray": story.check_stray,
        "clones-blurred": story.check_blurred,
    }
    for part in parts:
        if part["code"] in checks:
            checks[part["code"]](part["evidence"])
    regrouped = len(story.table.matches) - lead["same"]
    require(
        said["clone-moved"] == len(lead["named"])
        and (said["clones-regrouped-count"] or said["clones-regrouped"] == regrouped)
        and said["clones-blurred"] == int(lead["blurred"]),
        "the summary leaves out what became of a clone",
    )


class _Story:
    def __init__(self, given: GivenTrees, shares: Shares, structure: Result) -> None:
        self.shares = shares
        self.given, self.structure, self.table = given, structure, CloneTable(given)
        self.moved = {(one["a"], one["b"]) for one in structure["moved"]}
        strays = self.table.stray_shares
        self.blurred = {clone: share for clone, share in strays.items() if share >= _BLURRED_FROM}
        self.kinds = Counter((len(a) > 1, len(b) > 1) for a, b in self.table.matches)

    def check_lead(
        self, *, named: list[Result], few_strays: Result | None, **figures: object
    ) -> None:
        given = self.given
        due = {
            "clones": [sum(map(bool, tree.labels)) for tree in given.trees],
            "same": self.kinds[False, False],
            "regrouped": len(self.table.matches) - self.kinds[False, False],
            "moved": len(self.moved),
            "exact": self.structure["exact"],
            "strays": len(given.strays),
            "blurred": bool(self.blurred),
        }
        due["moved_size"] = sum(len(given.units[place]) for place in self.moved)
        for key, value in figures.items():
            require_equal(value, due[key], f"`{key}` in the headline")
        places = {self._unit(one["subject"]) for one in named}
        require(not named or places == self.moved, "the headline names a clone that did not move")
        for one in named:
            place = self._unit(one["subject"])
            sides = (0, 1) if one["side"] is None else (one["side"],)
            require(
                one["clone"] is None
                or any(self._is_clone(one["clone"], x, place[x]) for x in sides),
                "the headline misnames the clone that moved",
            )
        if few_strays:
            require(
                set(few_strays["labels"]) == given.strays
                and few_strays["count"] == len(given.strays),
                "the headline misnames the strays",
            )

    def check_moved(self, evidence: Result) -> None:
        place = self._unit(evidence["subject"])
        require(place in self.moved, "the summary tells of a clone that did not move")
        for side, (node, said) in enumerate(zip(place, evidence["places"], strict=True)):
            above = self.table.above[side]
            children = {x for x in self.table.units_of[side] if above[x] == node}
            require(
                self._node(said["clone"], side) == node
                and said["whole"] == self.table.is_whole(side, place)
                and (self._node(said["under"], side) if said["under"] else -1) == above[node]
                and said.get("children", len(children)) == len(children)
                and all(self._node(child, side) in children for child in said.get("over", ())),
                "the summary misstates where a clone hangs",
            )
        if evidence["places"][1].get("other_parent"):
            first, second = (
                set(self.table.units_of[side].get(self.table.above[side][node], ()))
                for side, node in enumerate(place)
            )
            require(first != second, "the summary tells apart two parents that are one clone")

    def check_regrouped(self, evidence: Result) -> None:
        named = [
            [self._node(x, side) for x in clones] for side, clones in enumerate(evidence["clones"])
        ]
        matches = [
            (a, b)
            for a, b in self.table.matches
            if a.issuperset(named[0]) and b.issuperset(named[1])
        ]
        require(
            [evidence["counts"]] == [[len(a), len(b)] for a, b in matches],
            "the summary misstates which clones are split or merged",
        )
        held = [
            [sum(len(self.given.units[x]) for x in units_of[node]) for node in nodes]
            for nodes, units_of in zip(named, self.table.units_of, strict=True)
        ]
        require(evidence["held"] == held, "the summary misstates the parts of a split clone")
        require_equal(evidence["lie"], self._lie(*matches[0]), "how the parts of a clone lie")

    def _lie(self, in_a: set[int], in_b: set[int]) -> str | None:
        """For one clone against several: whether the several branch, or others branch off them."""
        if len(in_a) > 1 and len(in_b) > 1:
            return None
        side, parts = (0, in_a) if len(in_a) > 1 else (1, in_b)
        tree, above = self.given.trees[side], self.table.above[side]
        path = sorted(parts, key=tree.depths.__getitem__)
        if not all(tree.at_or_above(*pair) for pair in pairwise(path)):
            return "apart"
        inner, others = set(path[:-1]), self.table.units_of[side].keys() - parts
        return "forked" if any(above[node] in inner for node in others) else None

    def check_regrouped_count(self, evidence: Result) -> None:
        kinds = {"split": (False, True), "merged": (True, False), "mixed": (True, True)}
        for key, kind in kinds.items():
            require_equal(evidence[key], self.kinds[kind], f"the number of {key} clones")

    def check_stray(self, evidence: Result) -> None:
        labels = evidence["subject"]["labels"]
        place = tuple(self._node(clone, side) for side, clone in enumerate(evidence["clones"]))
        require(
            all(x in self.given.strays and self.given.place_of[x] == place for x in labels),
            "the summary misstates the clones of a stray",
        )
        for stated, own in zip(evidence["shares"], self.shares, strict=True):
            for label in labels:  # a copy or a loss is no mutation, and has no share of its own
                due = own.carrying(label) if own and label in own.events else None
                require_range(stated, due, "the share of a stray")

    def check_blurred(self, evidence: Result) -> None:
        clone = evidence["side"], self._node(evidence["clone"], evidence["side"])
        require_close(
            evidence["share"], self.table.stray_shares[clone], "a clone's share of strays"
        )
        require_equal(evidence["count"], len(self.blurred), "the number of clones with many strays")

    def _unit(self, group: Result) -> Place:
        place = self.given.place_of[group["labels"][0]]
        labels = self.given.units[place]
        require(
            labels.issuperset(group["labels"]) and group["count"] == len(labels),
            "the summary misstates the mutations of a clone",
        )
        return place

    def _node(self, clone: Result, side: int) -> int:
        node = self.given.trees[side].node_of[clone["label"]]
        require(self._is_clone(clone, side, node), "the summary misstates a clone's number or size")
        if "alias" in clone:
            twin = self.given.a.node_of[clone["label"]]
            require_equal(clone["alias"], self.given.a.names[twin], "a clone's other number")
        return node

    def _is_clone(self, clone: Result, side: int, node: int) -> bool:
        tree = self.given.trees[side]
        found = tree.node_of.get(clone["label"]), clone["size"], clone["number"]
        return found == (node, len(tree.labels[node]), tree.names[node])
