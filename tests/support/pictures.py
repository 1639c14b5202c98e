"""Seeded comparisons and awkward labels for the picture and the terminal."""

import random
from functools import cache
from xml.etree import ElementTree

import regraft
from regraft import Tree, examples
from tests.support import random_trees
from tests.support.clone_trees import clone_tree
from tests.support.corpus import CORPUS, PROJECT

AWKWARD = [
    "<script>alert(1)</script>",
    "</text></svg><b>&amp;\"'",
    "]]><!--",
    "[bold red]TP53[/] :smile:",
    "\x1b[31mred\x1b]0;title\x07",
    "nul\x00 bell\x07 return\r line\n tab\t",
    "\u202egnp.exe\u2028\x85",
    "lone\ud800\uffff",
    "腫瘍抑制遺伝子の変異と欠失の組み合わせ",
    "W" * 70,
    "ﷺ﷽⸻ⅧЖЩ",
    "🧬👩‍🔬🇬🇧",
    "e\u0301\u0323α-β",
    "גן מדכא",
    "  two  spaces ",
    "GENE0000012345.6_Abc1.chr12.123456789.A.T_p.Gly12Asp",
    "x" * 5000,
]

REAL_PAIRS = {
    "RMH002": ("mp3-gerlinger", "lichee.gv", "mipup.gv"),
    "Hou": ("scite-hou/noRep", "dataHou18_map0.gv", "dataHou18_ml0.gv"),
    "vectr": ("vectr", "real_tree1.txt", "real_tree2.txt"),
    "CRC1": ("sphyr-crc1", "SCITE.dot", "SPhyR_k1.dot"),
    "CRC1-SiFit": ("sphyr-crc1", "SCITE.dot", "CRC1.SiFit.dot"),
    "SJBALL022610": (
        "ball-dobson/SJBALL022610",
        "SJBALL022610.hbstruct.params.json",
        "inferred_tree.txt",
    ),
    "trisicell": ("trisicell", "recomb.fig1a.CFMatrix", "recomb.fig1b.CFMatrix"),
}


def quickly(a, b):
    """Any script will do for a picture, and this one needs no search."""
    return regraft.compare(a, b, method="four-step")


@cache
def real_pair(name):
    folder, *files = REAL_PAIRS[name]
    return quickly(*(regraft.read(CORPUS / folder / file)[0] for file in files))


@cache
def example():
    """One swap (KRAS and TP53), one move (ARID1A), and RB1 in the second tree only."""
    return regraft.compare(examples.FIRST, examples.SECOND)


@cache
def clone_pair():
    """The synthetic clone trees of the README's picture."""
    return regraft.compare(*(PROJECT / "examples" / f"method_{side}.tsv" for side in "ab"))


@cache
def awkward_pair():
    """Every awkward label, alone on a node and within a clone; most of them change."""
    count = len(AWKWARD)
    a = Tree.from_array([-1, *((node - 1) // 2 for node in range(1, count))], AWKWARD)
    clones = [AWKWARD[:1], *(AWKWARD[at:0:-1][:2] for at in range(count - 1, 0, -2))]
    return quickly(a, Tree([-1, *(node // 3 for node in range(len(clones) - 1))], labels=clones))


def untidy_pair(rng):
    repeats = rng.random() < 0.5
    return regraft.compare(clone_tree(rng, repeats=repeats), clone_tree(rng, repeats=repeats))


def large_pair(rng, size=None):
    """Related trees that must fold. In the second, some nodes join their parent's clone."""
    size = size or rng.randint(30, 200)
    a = random_trees.any_tree(size, rng).tolist()
    b = random_trees.related(a, rng, rng.randint(0, 4), rng.randint(0, 6)).tolist()
    names = [f"g{node}{'x' * rng.choice([0, 0, 3, 12])}" for node in range(size)]
    labels, joining = [[name] for name in names], rng.choice([0, 0.3, 0.9])
    for node in range(1, size):
        if rng.random() < joining and node in b and len(labels[b[node]]) < 40 and b[node]:
            labels[b[node]] += labels[node]
            labels[node] = [f"only{node}"] * (rng.random() < 0.3)
    return quickly(Tree.from_array(a, names), Tree(b, labels=labels))


@cache
def seeded_pairs():
    rng = random.Random(5)
    return [untidy_pair(rng) for _ in range(120)] + [large_pair(rng) for _ in range(25)]


@cache
def huge_pair(shape):
    """100,000 nodes. The last is moved."""
    size = 100_000
    a = [-1, *range(size - 1)] if shape == "chain" else [-1] + [0] * (size - 1)
    return quickly(Tree.from_array(a), Tree.from_array([*a[:-1], size // 2]))


def svg_texts(svg):
    """The lines of text in a picture, which must be well formed."""
    return [text.text for text in ElementTree.fromstring(svg.encode()).findall(".//{*}text")]


def names_written(svg):
    """The same, without the punctuation between the names of a row."""
    return [text.rstrip(",:") for text in svg_texts(svg)]


def size_and_scale(svg):
    root = ElementTree.fromstring(svg.encode())
    width, height = float(root.get("width")), float(root.get("height"))
    return width, height, width / float(root.get("viewBox").split()[2])
