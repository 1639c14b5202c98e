"""Newick, with label sets such as `{A,B}`, and SCITE's numbered form of it."""

import re
from collections import Counter

from regraft.base.errors import quoted
from regraft.base.facts import fact
from regraft.formats import faults
from regraft.formats.cells import BRACKETED
from regraft.formats.document import Document
from regraft.formats.drafts import Draft, Labels, distinct_ids
from regraft.formats.faults import Fault, fault_at, require_counts
from regraft.formats.readers.newick_syntax import (
    COMMENT,
    GAP,
    NUMBER,
    QUOTED,
    QUOTES,
    SET,
    unquoted,
)
from regraft.model.arrays import NO_PARENT

_BARE = rf"(?![{QUOTES}])[^(),;\[\]{{}}]"
_FIELD = rf"{GAP}(?>{QUOTED}|{SET})?+(?>(?:{_BARE}[^(),;\[\]{{}}]*+)|{COMMENT})*+"

_FIELD_AND_MARK = re.compile(rf"({_FIELD})(.|\Z)", re.DOTALL)
_PARTS = re.compile(rf"{GAP}(?>({QUOTED})|({SET}))?+(.*)", re.DOTALL)
_COMMENTS = re.compile(COMMENT)
_ANNOTATIONS = re.compile(rf"\[&(lost|name)=({SET})\]")
_MEMBER = re.compile(rf"\s*+(?:({QUOTED})\s*+|((?>{BRACKETED}|[^,])*+))(?:,|\Z)")
_NOT_MARKS = bytes(byte for byte in range(256) if byte not in b"(),;")
_LENGTH = re.compile(rf"\s*+(?:{NUMBER})?\s*+")
_PLAIN_LENGTH = re.compile(rf":{NUMBER}(?=[,);])")
_CHROMOSOME = r"(?:[0-9]{1,2}|[XYM]|MT)"
_LOCUS = re.compile(rf"chr{_CHROMOSOME}:[0-9]++(?![.eE])[^:]*+", re.IGNORECASE)
# Without its "chr", a place is told from a branch length by its size, or by what follows it.
_BARE_LOCUS = re.compile(rf"{_CHROMOSOME}:[0-9]{{5,}}+(?![.eE])[^:]*+")
_SURE_LOCUS = re.compile(rf"(?<![\w.]){_CHROMOSOME}:[0-9]{{6,}}+(?![.eE])")
_OTHER_COLON = re.compile(r":(?![0-9]{5})")
_SUPPORT = re.compile(r"(?>(?:100|[1-9]?[0-9])(?:\.[0-9]++)?/?)++")
_TWO_SUPPORTS = re.compile(r"\)[0-9.]++/[0-9]")
_FIELDS = re.compile(r"\[&(?!lost=|name=|W\s)[^\[\]]*?([A-Za-z_][\w.%]*+)=")
_WEIGHT = re.compile(rf"\[&W\s++({NUMBER})\]")
_PROSE = re.compile(r"\s*+\((?:[^(),;\n]*+\)[^(),;\n]*?|[^(),;\n]*?)(?:\w \w|\w\) \w)")
_NEEDS_READING = re.compile(rf"[\s:#\[{{{QUOTES}]")
_HEADING = r"(?>\s++|#[^\n]*+)*+"
_REMARK = re.compile(r"^#[^\n]*+", re.MULTILINE)
_START = re.compile(rf"{_HEADING}{GAP}\(")
_LONE_NODE = re.compile(
    rf"{_HEADING}{GAP}(?:{QUOTED}|{SET}|[^\s(),;\[\]{{}}]*+){GAP};[^\S\n]*+(?:\n|\Z)"
)
_END = re.compile(r"\)[^\s(),;]*+\s*+;\Z")


def recognises(text: str) -> bool:
    if ";" not in text and _PROSE.match(text, 0, 1000):
        return False
    return bool(_START.match(text) or (_LONE_NODE.match(text) and text.rstrip().endswith(";")))


def is_broken(text: str) -> bool:
    """Whether text that does not begin as Newick is meant to be, and so should be told why not."""
    text = text.strip()
    if " -> " in text:
        return False
    if "\n" not in text and (
        text.count("(") != text.count(")")
        or 0 <= text.find("(") < text.rfind(",") < text.rfind(")")
    ):
        return True
    return bool(_END.search(text[-1000:]))


def read(document: Document) -> list[Draft]:
    return _NewickParser(document).drafts()


class _NewickParser:
    """The text is cut into fields, each ended by a mark: a bracket, a comma or a semicolon."""

    def __init__(self, document: Document) -> None:
        self.document = document
        body = document.text.rstrip()
        if "#" in body:  # blanked, not removed, so that places stay true
            body = _REMARK.sub(lambda remark: " " * len(remark[0]), body)
        self.body = body
        has_groups = any(sign in body for sign in "[]{}" + QUOTES)
        if body.count("(") + body.count(",") >= faults.MAX_NODES:
            bare = re.sub(rf"{COMMENT}|{SET}|{QUOTED}", "", body) if has_groups else body
            require_counts(bare.count("(") + bare.count(",") + 1)
        self.has_lengths = False
        self.joined: str | None = None
        self.locus: str | None = None
        self.has_bare_loci = bool(
            ":" in body and not _OTHER_COLON.search(body) and _SURE_LOCUS.search(body)
        )
        if has_groups:
            pairs = _FIELD_AND_MARK.findall(body)
            if len(pairs) > 1 and not pairs[-2][1]:
                pairs.pop()  # the empty match after a last field that no mark ends
            self.fields, self.marks = [field for field, _ in pairs], [mark for _, mark in pairs]
        else:
            if ":" in body and not self.has_bare_loci and "chr" not in body.lower():
                body, count = _PLAIN_LENGTH.subn("", body)
                self.has_lengths = count > 0
            self.fields, self.marks = _cut(body)
        is_insisted = document.is_verbatim or document.dialect == "newick-label-sets"
        self.has_fractions = not is_insisted and (
            ")0." in body or ("/" in body and bool(_TWO_SUPPORTS.search(body)))
        )
        self.lengths_removed = self.has_lengths
        self.is_plain = not (
            has_groups or ":" in body or "#" in body or len(f".{body}".split(None, 1)) > 1
        )

    def drafts(self) -> list[Draft]:
        drafts: list[Draft] = []
        first = 0
        while first < len(self.marks) - 1 or not self._is_blank(self.fields[-1]):
            if self.marks[first] == ";" and self._is_blank(self.fields[first]):
                first += 1
                continue
            draft, first = self._tree(first)
            drafts.append(draft)
            require_counts(0, len(drafts))
            if first == len(self.marks):
                break
        if self.has_lengths:
            self.document.notes.append(fact("branch-lengths-ignored"))
        if "[&" in self.body and (field := _FIELDS.search(self.body)):
            self.document.notes.append(fact("comments-ignored", field=field[1]))
        if self.locus:
            self.document.notes.append(fact("colon-kept", label=self.locus))
        if self.joined:
            self.document.notes.append(fact("label-joined", label=self.joined))
        return drafts

    def _tree(self, first: int) -> tuple[Draft, int]:
        """The tree that starts at a field, and the field at which the next one starts."""
        parents, named_at = self._shape(first)
        last = named_at[0]
        ending = self.marks[last]
        is_stray = first > 0 and len(parents) == 1
        if ending != ";" and (is_stray or "\n" in self.fields[last].strip()):
            raise self._fault(last, "More text follows the tree. End each tree with ';'.")
        draft = self._labelled(parents, named_at)
        for key, members in _ANNOTATIONS.findall(self.fields[first]):
            if key == "name":
                draft.name = ",".join(self._members(members[1:-1], first))
        if weight := _WEIGHT.search(self.fields[first]):
            draft.weight = float(weight[1])
        dialect = self.document.dialect
        if dialect == "scite-newick" or (
            dialect != "newick-label-sets" and ending != ";" and draft.has_scite_numbers()
        ):
            draft.format = "scite-newick"
            draft.clear_numbered_root()
        if ending != "(":
            return draft, last + 1
        # The root's name is blanked, not removed, so that later places stay true.
        self.fields[last] = " " * len(self.fields[last])
        return draft, last

    def _shape(self, first: int) -> tuple[list[int], list[int]]:
        """Each node's parent, in preorder, and the field that names it."""
        fields, marks = self.fields, self.marks
        parents, named_at = [NO_PARENT], [first]
        node, closed = 0, False
        for at in range(first, len(marks)):
            mark = marks[at]
            if mark == "," and node:
                named_at[node] = at
                parents.append(parents[node])
            elif mark == ")" and node:
                named_at[node] = at
                node, closed = parents[node], True
                continue
            elif mark == "(" and not closed and (not fields[at] or self._is_blank(fields[at])):
                parents.append(node)
            elif not node and (mark in ";" or (mark == "(" and closed and "\n" in fields[at])):
                named_at[0] = at
                break
            else:
                raise self._fault(at, _misplaced(mark), at_mark=True)
            node, closed = len(named_at), False
            named_at.append(at)
        return parents, named_at

    def _labelled(self, parents: list[int], named_at: list[int]) -> Draft:
        fields = self.fields
        names = list(map(fields.__getitem__, named_at))
        sets: dict[int, Labels] = {}
        losses: dict[int, Labels] = {}
        for node, field in enumerate(() if self.is_plain else names):
            if _NEEDS_READING.search(field):
                labels, lost = self._node(field, named_at[node])
                names[node] = ",".join(labels)
                if len(labels) > 1:
                    sets[node] = labels
                if lost:
                    losses[node] = lost
        draft = Draft("newick-label-sets", parents, names)
        if (
            not losses
            and (not names[0] or self.has_fractions)
            and _has_support_values(parents, names)
        ):
            names[:] = ["" if _SUPPORT.fullmatch(name) else name for name in names]
            draft.notes.append(fact("support-ignored"))
        if sets or "" in names or len(set(names)) < len(names):
            draft.ids = distinct_ids(names, root=0)
            draft.labels = [sets.get(at, (name,) if name else ()) for at, name in enumerate(names)]
        if losses:
            draft.losses = [losses.get(node, ()) for node in range(len(names))]
        return draft

    def _node(self, field: str, at: int) -> tuple[Labels, Labels]:
        """The labels and the losses that a field gives."""
        parts = _PARTS.match(field)
        assert parts is not None  # every part of the pattern is optional
        in_quotes, in_braces, rest = parts.groups()
        lost: Labels = ()
        if "[" in field:
            for key, members in _ANNOTATIONS.findall(rest if in_quotes or in_braces else field):
                if key == "lost":
                    lost += self._members(members[1:-1], at)
            rest = _COMMENTS.sub("", rest)
        name = self._without_length(self._unwrapped(rest.strip(), at), at)
        if "\t" in name:
            raise self._fault(at, f"{quoted(name)} has a tab in it. Is a ',' or a ';' missing?")
        if not (in_quotes or in_braces):
            if name.startswith("#"):  # ScisTree writes one before each mutation of a node
                return tuple(filter(None, map(str.strip, name.split("#")))), lost
            return ((name,) if name else ()), lost
        if name:
            raise self._fault(at, f"{quoted(name)} follows a finished name. Is a comma missing?")
        if in_quotes:
            name = unquoted(in_quotes)
            if not (name.startswith("{") and name.endswith("}")):
                return ((name,) if name else ()), lost
        return self._members((in_braces or name)[1:-1], at), lost

    def _without_length(self, text: str, at: int) -> str:
        if ":" not in text:
            return text
        if locus := _LOCUS.match(text) or (self.has_bare_loci and _BARE_LOCUS.match(text)):
            name, length = locus[0], text[locus.end() + 1 :]
            self.locus = self.locus or name
        else:
            name, _, length = text.partition(":")
        if not _LENGTH.fullmatch(length):
            raise self._fault(
                at,
                f"A colon starts a branch length, but {quoted(length)} is no number. "
                "Put a label that has a colon in single quotes.",
            )
        if length:
            self.has_lengths = True
        return name.strip()

    def _members(self, inside: str, at: int) -> Labels:
        members = (
            unquoted(in_quotes) if in_quotes else self._unwrapped(bare.strip(), at)
            for in_quotes, bare in _MEMBER.findall(inside)
        )
        return tuple(filter(None, members))

    def _unwrapped(self, text: str, at: int) -> str:
        """A name that a fixed line width broke in two, made whole."""
        if "\n" not in text:
            return text
        name, colon, length = text.partition(":")
        name = name.strip()
        if re.search(r"\n\s", name):
            raise self._fault(at, f"{quoted(name)} runs over two lines. Is a comma missing?")
        if "\n" in name:
            name = name.replace("\n", "")
            self.joined = self.joined or name
        return name + colon + length.replace("\n", "")

    @staticmethod
    def _is_blank(field: str) -> bool:
        return not _COMMENTS.sub("", field).strip()

    def _fault(self, at: int, message: str, *, at_mark: bool = False) -> Fault:
        text, fields = self.document.text, self.fields
        if self.lengths_removed:
            fields = _cut(self.body)[0]
        inside = len(fields[at]) - (0 if at_mark else len(fields[at].lstrip()))
        return fault_at(text, sum(map(len, fields[:at])) + at + inside, message)


def _cut(text: str) -> tuple[list[str], list[str]]:
    """The fields and marks of text without quotes or comments, far quicker than by a pattern."""
    fields = text.replace("(", ",").replace(")", ",").replace(";", ",").split(",")
    return fields, [*text.encode().translate(None, _NOT_MARKS).decode(), ""]


def _has_support_values(parents: list[int], names: list[str]) -> bool:
    """Whether only leaves have names, and the forks have numbers such as a bootstrap gives."""
    children = Counter(parents)
    inner = [node for node, name in enumerate(names) if name and node in children]
    if inner[:1] == [0] and not _SUPPORT.fullmatch(names[0]):
        del inner[0]  # fractions are no labels, whatever the root is called
    return (
        bool(inner)
        and all(children[node] > 1 and _SUPPORT.fullmatch(names[node]) for node in inner)
        and len(list(filter(_SUPPORT.fullmatch, names))) == len(inner)
    )


def _misplaced(mark: str) -> str:
    if mark in ";":
        return "The tree ends while a '(' is still open. Add the missing ')', or is it cut short?"
    if mark == "(":
        return "A '(' cannot follow a name or a ')'. Add the missing ',' or ';', or quote the name."
    if mark == ",":
        return "This ',' is outside all brackets, which makes several roots. Add a '(' and a ')'."
    if mark in ")]}":
        return f"This {mark!r} closes nothing. Remove it, or add the bracket that opens it."
    return f"This {quoted(mark)} is never closed, or is inside a name. Close it, or quote the name."
