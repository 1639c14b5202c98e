"""LICHeE's `.trees.txt`: the nodes with their variants, the trees, and each variant's place."""

import re

from regraft.base.errors import quoted
from regraft.base.facts import fact
from regraft.formats.cells import lines
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Graph
from regraft.formats.faults import Fault, require_counts

_TREE = re.compile(r"\*{2,}+\s*+Tree\s++([0-9]{1,9})\s*+\*{2,}+")
_NODE = re.compile(r"([0-9]++)\s++[01]++\s++\[[^\[\]]*+\](.*)")
_EDGE = re.compile(r"([0-9]++)\s*+->\s*+([0-9]++)")
_PLACE = re.compile(r"(snv[0-9]++):\s*+(\S++)\s++([0-9]++)(?:\s(.*))?")
_GENE = re.compile(r"(?:.*\s)?([A-Z][A-Z0-9]+(?:orf[0-9]+|-[A-Z0-9]+)?)")
_GERMLINE = "0"


def recognises(text: str) -> bool:
    return "Nodes:" in text[:2000] and bool(_TREE.search(text))


def read(document: Document) -> list[Draft]:
    require_counts(document.text.count("->"), document.text.count("Tree "))
    variants: dict[str, list[str]] = {_GERMLINE: []}
    places, genes = {}, {}
    graphs: list[tuple[str, Graph]] = []
    for number, line in lines(document.text):
        if heading := _TREE.match(line):
            graphs.append((f"tree {heading[1]}", Graph()))
        elif graphs and (edge := _EDGE.fullmatch(line)):
            for end in edge.groups():
                if end not in variants:
                    raise Fault(f"The node {end} is not listed under 'Nodes:'. Add it.", number)
            graphs[-1][1].edge(edge[1], edge[2], number)
        elif node := _NODE.fullmatch(line):
            variants[node[1]] = node[2].split()
        elif place := _PLACE.fullmatch(line):
            places[place[1]] = f"{place[2]}:{place[3]}"
            if gene := _GENE.fullmatch((place[4] or "")[:200].strip()):
                genes[places[place[1]]] = gene[1]
        elif "->" in line and graphs and line[0].isdigit():
            raise Fault(f"{quoted(line)} is no edge. Write it as 0 -> 1.", number)
    require_counts(len(graphs) * sum(map(len, variants.values())) // 50)
    for variant in (x for own in variants.values() for x in own if x not in places):
        raise Fault(f"{quoted(variant)} has no line under 'SNV info:'. Is the file cut short?")
    labels = {node: tuple(dict.fromkeys(places[x] for x in own)) for node, own in variants.items()}
    drafts = [graph.draft("lichee", name) for name, graph in graphs]
    for draft in drafts:
        draft.labels, draft.genes = [labels[node] for node in draft.ids], genes
        draft.clones = draft.ids
        draft.notes.append(fact("allele-frequencies"))
    return drafts
