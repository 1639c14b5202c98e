"""Read each sentence back as a clinician would, and hold what it says against the input trees."""

import random
import re
from collections import Counter
from functools import cache
from itertools import combinations, product

import pytest

import regraft
from regraft.findings import Findings
from regraft.results import positions
from tests.support.clone_trees import clone_tree
from tests.support.random_trees import any_tree, related

PHRASES = {
    "before": "before",
    "after": "after",
    "in the same clone": "same",
    "on a separate branch": "separate",
}
RELATION = f"({'|'.join(PHRASES)})"
NAME = r"(?:[A-H]|M\d+)(?: \(lost\))?(?: \(copy \d+\))?"
NAMES = rf"({NAME}(?:, {NAME})*(?: and (?:{NAME}|\d+ others?))?)"
VERB = r"(?:comes?|is|are)(?: all)?"
CLAUSE = rf"{NAMES} {VERB} {RELATION}(?: as| from)? {NAMES}"


class Given:
    """A tree as it was passed in. Only the numbers of copies are taken from the comparison."""

    def __init__(self, tree, compared):
        self.node, self.path = {}, {}
        for node, labels in enumerate(compared):
            given = [*tree.labels[node], *(f"{label} (lost)" for label in tree.losses[node])]
            assert Counter(re.sub(r" \(copy \d+\)", "", x) for x in labels) == Counter(given)
            path = [node]
            while tree.parents[path[-1]] >= 0:
                path.append(tree.parents[path[-1]])
            for label in labels:
                self.node[label], self.path[label] = node, path

    def relation(self, x, y):
        if self.node[x] == self.node[y]:
            return "same"
        if self.node[x] in self.path[y]:
            return "before"
        return "after" if self.node[y] in self.path[x] else "separate"

    def on_trunk(self, x):
        return all(self.relation(x, y) != "separate" for y in self.node)

    def loses(self, x):
        losses = [y for y in self.node if y.startswith(f"{x.split()[0]} (lost)")]
        return "lost" not in x and any(self.relation(x, y) in ("before", "same") for y in losses)

    def earlier(self, x):
        return {y for y in self.node if self.relation(y, x) == "before"}


def read(names):
    """The names that a list spells out, and how many it stands for."""
    spelt = re.findall(NAME, names)
    others = re.search(r"(\d+) others?$", names)
    return spelt, len(spelt) + (int(others[1]) if others else 0)


def plain_pair(rng):
    parents = any_tree(rng.randint(4, 10), rng)
    other = related(parents, rng, swaps=rng.randint(0, 4), moves=rng.randint(0, 2))
    return [regraft.Tree.from_array(p, [f"M{u}" for u in range(len(p))]) for p in (parents, other)]


PAIRS = {
    "plain": plain_pair,
    "clones": lambda rng: [clone_tree(rng), clone_tree(rng)],
    "repeats and losses": lambda rng: [clone_tree(rng, "ABCDE", repeats=True) for _ in "ab"],
}


@cache
def cases(kind):
    found = []
    for seed in range(90):
        trees = PAIRS[kind](random.Random(seed))
        comparison = regraft.compare(*trees, method="auto" if seed % 4 else "four-step")
        sides = comparison._prepared.sides.values()
        a, b = (Given(tree, side.labels) for tree, side in zip(trees, sides, strict=True))
        if not comparison.has_strays:  # those are told by their clones, and tested apart
            found.append((comparison, Findings(comparison, names="PQ"), a, b))
    return found


every_kind = pytest.mark.parametrize("kind", PAIRS)


def with_pattern(a, b, x, pattern):
    shared = a.node.keys() & b.node.keys()
    return {y for y in shared if (a.relation(x, y), b.relation(x, y)) == pattern}


def is_conflict(first, second):
    return first != second and ("separate" in (first, second) or "same" not in (first, second))


def conflicts(a, b):
    pairs = combinations(a.node.keys() & b.node.keys(), 2)
    return [{x, y} for x, y in pairs if is_conflict(a.relation(x, y), b.relation(x, y))]


def smallest_sets(a, b):
    """Every smallest set of labels without which no two are in conflict."""
    pairs = conflicts(a, b)
    involved = set().union(*pairs)
    for size in range(len(involved) + 1):
        sets = map(set, combinations(involved, size))
        if found := [chosen for chosen in sets if all(pair & chosen for pair in pairs)]:
            return found
    raise AssertionError


def check_place(words, tree, subjects):
    """Hold one clause on where some mutations lie against the tree."""
    where, _, after = (
        words.partition(", ") if words.startswith(("on ", "before any")) else ("", "", words)
    )
    if where:
        assert all(tree.on_trunk(x) == (where == "before any branching") for x in subjects)
    if words in ("in the earliest clone", "at the start of one of several branches"):
        assert not any(map(tree.earlier, subjects))
        assert all(tree.on_trunk(x) == ("earliest" in words) for x in subjects)
    elif after:
        directly, clone, y = re.fullmatch(
            rf"(directly )?after (the clone of )?({NAME})", after
        ).groups()
        assert bool(clone) == (list(tree.node.values()).count(tree.node[y]) > 1)
        for x in subjects:
            above = tree.earlier(x)
            assert y in (above.difference(*map(tree.earlier, above)) if directly else above)


@every_kind
def test_each_exception_is_told_once_and_lies_where_the_text_says(kind, monkeypatch):
    monkeypatch.setattr(positions, "_SAMPLE", 100)
    seen = set()
    for comparison, _, a, b in cases(kind):
        rows = Findings(comparison).exceptions()
        groups = [row.subject.evidence["subject"]["labels"] for row in rows]
        assert sorted(x for group in groups for x in group) == sorted(
            comparison.agreement.exceptions
        )
        assert sorted(groups, key=len, reverse=True) == groups
        agreed = (a.node.keys() & b.node.keys()) - set(comparison.agreement.exceptions)
        for row, subjects in zip(rows, groups, strict=True):
            rivals = {y for y in agreed if {subjects[0], y} in conflicts(a, b)}
            for cell, tree in ((row.a, a), (row.b, b)):
                counted, landmarks = 0, set()
                for clause in cell.sentence[:-1].split(". "):
                    clause = clause[0].lower() + clause[1:]
                    contrast = re.fullmatch(rf"(also )?{RELATION}(?: as| from)? {NAMES}", clause)
                    if not contrast or (
                        contrast[2] == "after"
                        and not contrast[1]
                        and cell.evidence["place"]["after"]
                    ):
                        check_place(clause, tree, subjects)
                        landmarks.update(read(clause)[0])
                        continue
                    spelt, count = read(contrast[3])
                    seen.add(contrast[2])
                    counted += count
                    for x in subjects:
                        truth = {y for y in rivals if tree.relation(x, y) == PHRASES[contrast[2]]}
                        assert truth - landmarks >= set(spelt) and len(truth - landmarks) == count
                assert counted == len(rivals - landmarks)
    assert len(seen) >= 3


@every_kind
def test_a_tie_is_told_as_one_and_only_the_certain_are_blamed_alone(kind):
    ties = 0
    for comparison, findings, a, b in cases(kind):
        smallest = smallest_sets(a, b)
        for row in findings.exceptions():
            x = row.subject.evidence["subject"]["labels"][0]
            if row.tie is None:
                assert all(x in chosen for chosen in smallest)
            elif row.tie.sentence.startswith("A tie"):
                ties += 1
                instead = set(read(row.tie.sentence.removeprefix("A tie"))[0])
                assert any(x not in chosen and instead <= chosen for chosen in smallest)
        if either := re.search(rf"either ({NAME}) or ({NAME})", comparison.summary):
            assert len(smallest) == 2 and smallest[0] ^ smallest[1] == set(either.groups())
        if blamed := re.search(rf"exceptions? (?:is|are|include) {NAMES}", comparison.summary):
            assert set.intersection(*smallest) >= set(read(blamed[1])[0])
    assert ties > 10


@every_kind
def test_the_headline_and_the_share_are_true_of_the_input_trees(kind):
    for comparison, findings, a, b in cases(kind):
        shared, pairs = a.node.keys() & b.node.keys(), conflicts(a, b)
        agreed, sentence = len(shared) - len(smallest_sets(a, b)[0]), findings.verdict.sentence
        assert bool(re.search("identical|compatible", sentence)) == (not pairs)
        share = re.search(r"agree on (?:(\d+) of )?(?:the|all) (\d+)", findings.extent.sentence)
        if share:
            assert (int(share[1] or share[2]), int(share[2])) == (agreed, len(shared))
        clones = re.findall(r"(?:P|Q|Each) has (\d+)", findings.extent.sentence)
        assert [clones[0], clones[-1]] == [str(len(set(tree.node.values()))) for tree in (a, b)]
        if pairs and comparison.agreement.exact:
            grade = "minor" if 5 * agreed >= 4 * len(shared) else "partial"
            assert comparison.headline.grade == ("major" if 2 * agreed <= len(shared) else grade)
        if pairs and "largest" not in sentence and "others" not in sentence:
            named = set(re.findall(NAME, sentence))
            assert all(pair & named for pair in pairs), sentence
        for x, y in re.findall(rf"the order of ({NAME}) and ({NAME})", sentence):
            assert {a.relation(x, y), b.relation(x, y)} == {"before", "after"}
        for x, y in re.findall(rf"whether ({NAME}) shares a branch with ({NAME})", sentence):
            assert (a.relation(x, y) == "separate") != (b.relation(x, y) == "separate")


@every_kind
def test_the_other_differences_are_true_and_hold_all_that_is_on_one_trunk_only(kind):
    for comparison, findings, a, b in cases(kind):
        trees, shared, counted = {"P": a, "Q": b}, a.node.keys() & b.node.keys(), 0
        for sentence in map(str, findings.refinements):
            if lost := re.fullmatch(rf"Only (.) loses {NAMES}\.", sentence):
                for x in read(lost[2])[0]:
                    losers = [
                        n for n in "PQ" if any(y.startswith(f"{x} (lost)") for y in trees[n].node)
                    ]
                    assert losers == [lost[1]]
                continue
            if finer := re.match(
                rf"(.) puts in order .* of (.), such as ({NAME}) before ({NAME})", sentence
            ):
                x, y = finer.groups()[2:]
                assert [trees[finer[at]].relation(x, y) for at in (1, 2)] == ["before", "same"]
                continue
            subject, on, off, cause = re.fullmatch(
                rf"{NAMES} comes? before any branching in (.), but not in (.)\.(.*)", sentence
            ).groups()
            counted += read(subject)[1]
            for x in read(subject)[0]:
                assert trees[on].on_trunk(x) and not trees[off].on_trunk(x)
                assert not cause or all(trees[off].relation(x, y) != "separate" for y in shared)
        agreed = shared - set(comparison.agreement.exceptions)
        assert counted == sum(a.on_trunk(x) != b.on_trunk(x) for x in agreed)


@every_kind
def test_the_trunk_is_the_one_that_both_trees_have(kind):
    for _, findings, a, b in cases(kind):
        trunk = {x for x in a.node.keys() & b.node.keys() if a.on_trunk(x) and b.on_trunk(x)}
        sentence = " ".join(x.sentence for x in findings.agreements if "trunk" in x.code)
        has_trunk = any(tree.on_trunk(x) for tree in (a, b) for x in tree.node)
        assert ("branch from the very start" in sentence) == (not has_trunk)
        lists = [read(names) for names in re.findall(rf"(?:with|have|trees) {NAMES}", sentence)]
        assert sum(count for _, count in lists) == len(trunk)
        assert all(trunk.issuperset(spelt) for spelt, _ in lists)
        if sentence.startswith("Both trees start with"):
            assert not any(a.earlier(x) or b.earlier(x) for x in lists[0][0])
        if "in the same order" in sentence:
            rest = lists[-1][0]
            assert all(a.relation(x, y) == b.relation(x, y) for x, y in product(rest, repeat=2))


@every_kind
def test_each_agreement_is_true_of_both_trees(kind):
    seen = set()
    for _, findings, a, b in cases(kind):
        for statement in (one for one in findings.agreements if "trunk" not in one.code):
            sentence = statement.sentence
            if clone := re.fullmatch(rf"In both trees {NAMES} are in the same clone\.", sentence):
                subject, relation, others = clone[1], "in the same clone", clone[1]
            else:
                subject, relation, others = re.fullmatch(
                    rf"In both trees {CLAUSE}\.", sentence
                ).groups()
            seen.add(relation)
            for x in read(subject)[0]:
                truth = with_pattern(a, b, x, (PHRASES[relation],) * 2)
                assert truth.issuperset(read(others)[0]) and len(truth) >= read(others)[1]
    assert {"before", "on a separate branch"} <= seen


@every_kind
def test_each_highlighted_position_is_true(kind):
    for comparison, _, a, b in cases(kind):
        genes = comparison.a.label_set | comparison.b.label_set
        placings = Findings(comparison, genes).highlights
        assert sorted(one.label for one in placings) == sorted(a.node.keys() | b.node.keys())
        for x, in_a, in_b, disputed in placings:
            for place, tree in ((in_a, a), (in_b, b)):
                assert place.sentence.startswith("No") == (x not in tree.node)
                if x not in tree.node:
                    assert tree.node.keys() >= set(place.evidence["instead"]["labels"])
                else:
                    words = re.sub(", with .*|; lost .*", "", place.sentence)
                    check_place(words[0].lower() + words[1:], tree, [x])
                    assert ("directly after" in words) == bool(tree.earlier(x))
                    assert place.evidence["clone"] == list(tree.node.values()).count(tree.node[x])
                    assert ("lost again" in place.sentence) == tree.loses(x)
            if x in a.node and x in b.node:
                shared = a.node.keys() & b.node.keys()
                truth = {y for y in shared if is_conflict(a.relation(x, y), b.relation(x, y))}
                others = disputed.evidence["others"]
                assert others["count"] == len(truth) and truth.issuperset(others["labels"])
                alike = (a.loses(x), a.on_trunk(x)) == (b.loses(x), b.on_trunk(x))
                assert disputed.sentence.startswith("None") == (alike and not truth)
            else:
                assert disputed.sentence == "Only one tree has it"
