"""A distance against those of shuffled trees."""

import random
from statistics import median

import pytest

import regraft
from regraft.results.chance import Chance, quick_chance
from regraft.search import chance as search
from regraft.solvers.rearrangement.small import loading
from tests.support import naive_clones
from tests.support.clone_trees import clone_tree, scattered_pair
from tests.support.corpus import CORPUS, needs_corpus
from tests.support.results import checked


@pytest.mark.parametrize("compiled", [False, True])
def test_each_shuffle_has_the_distance_of_the_definition(monkeypatch, compiled):
    if compiled:
        loading.search_once()
    monkeypatch.setattr(search, "uses_compiled_search", lambda *_: compiled)
    rng = random.Random(1)
    for seed in range(12):
        comparison = regraft.compare(clone_tree(rng, "ABCD"), clone_tree(rng, "ABCD"))
        places = naive_clones.places_of_labels(comparison)
        main = naive_clones.main_places(places.values())
        units = [places[held[0]] for held in comparison.preparation.units.values() if held]
        in_a, in_b = map(list, zip(*(unit for unit in units if unit in main), strict=True))
        shuffler, due = random.Random(seed), []
        for _ in range(5):
            shuffler.shuffle(in_b)
            pairing = list(zip(in_a, in_b, strict=True))
            due.append(naive_clones.distances(comparison.a, comparison.b, pairing)[0])
        chance = comparison.chance(5, seed=seed)
        assert chance.exact and chance.to_dict()["distances"] == due
        assert chance.median == median(due)
        assert chance.as_close == sum(x <= comparison.structure.distance for x in due)


def test_it_is_stored_only_on_request():
    a, b = scattered_pair(random.Random(2), clones=5, mutations=100)
    assert "chance" not in regraft.compare(a, b).to_dict()
    comparison = regraft.compare(a, b, chance=True)
    saved = checked(comparison)["chance"]
    assert (saved["shuffles"], saved["distance"], saved["exact"]) == (99, 1, True)
    assert comparison.chance().sentence.startswith("Without the strays, shuffled trees")
    assert quick_chance(comparison) is comparison.chance()


def test_what_is_not_proved_is_not_claimed():
    chance = Chance([(9, 9), (8, 2), (12, 7)], (3, 2), 3, 0, False)
    assert (chance.exact, chance.median, chance.median_lower_bound) == (False, 9, 7)
    assert chance.sentence == (
        "Shuffled trees of these shapes are typically 7 to 9 changes apart; "
        "up to 1 of 3 may have come as close as 2 to 3."
    )
    comparison = regraft.compare("((C)B)A;", "(B,C)A;")
    hurried = comparison.chance(time_limit=0)
    assert (hurried.shuffles, hurried.median, hurried.exact) == (0, None, False)
    assert quick_chance(comparison, 0) is None
    checked(comparison.with_chance(time_limit=0))


@pytest.mark.parametrize(
    "wrong", [{"shuffles": 0}, {"shuffles": "9"}, {"seed": 0.5}, {"time_limit": -1}]
)
def test_bad_arguments_are_named(wrong):
    with pytest.raises(regraft.RegraftError, match="must be"):
        regraft.compare("(B)A;", "(B)A;").chance(**wrong)


@needs_corpus
@pytest.mark.parametrize(
    ("files", "distance", "typical"),
    [
        (["sphyr-crc1/SCITE.dot", "sphyr-crc1/SPhyR_k1.dot"], 2, 9),
        (["scite-hou/noRep/dataHou18_map0.gv", "scite-hou/noRep/dataHou18_ml0.gv"], 12, 16),
        (["trisicell/recomb.fig1a.CFMatrix", "trisicell/recomb.fig1b.CFMatrix"], 16, 28),
    ],
)
def test_known_answers(files, distance, typical):
    loading.search_once()
    trees = (regraft.read(CORPUS / file)[0] for file in files)
    chance = regraft.compare(*trees, stray_time_limit=0).chance()
    assert chance.exact and (chance.distance, chance.median, chance.as_close) == (
        distance,
        typical,
        0,
    )
