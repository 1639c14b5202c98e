"""The names of resources. A handle is one too, so it is never mistaken for a path or a tree."""

from typing import NamedTuple

SCHEME = "regraft://"
GUIDE = f"{SCHEME}guide"
SCHEMAS = f"{SCHEME}schemas/"
EXAMPLES = f"{SCHEME}examples/"

TREES = f"{SCHEME}trees/"
COMPARISON = f"{SCHEME}comparison/"
MANY = f"{SCHEME}many/"
CONSENSUS = f"{SCHEME}consensus/"
SCORES = f"{SCHEME}scores/"
STUDY = f"{SCHEME}study/"
RENDERED = f"{SCHEME}rendered/"
EDITOR = f"{SCHEME}editor/"


class HandleKind(NamedTuple):
    """A new kind of result needs no row: it takes the prefix of the tool that makes it."""

    prefix: str
    tool: str
    holds: str


HANDLES = (
    HandleKind(COMPARISON, "compare_trees", "The whole result of compare_trees, as JSON."),
    HandleKind(MANY, "compare_many", "The whole result of compare_many, as JSON."),
    HandleKind(CONSENSUS, "compare_many", "A whole consensus from compare_many, as JSON."),
    HandleKind(SCORES, "score_trees", "The whole result of score_trees, as JSON."),
    HandleKind(STUDY, "study_patients", "The whole result of study_patients, as JSON."),
    HandleKind(TREES, "inspect_trees or edit_tree", "One tree or several, as JSON."),
    HandleKind(EDITOR, "compare_trees", "The comparison of an editor's trees, as they are now."),
    HandleKind(RENDERED, "render_comparison", "A picture or a report from render_comparison."),
)

PAGE = "ui://regraft/editor.html"
PAGE_TYPE = "text/html;profile=mcp-app"

EXAMPLE_TREES = {
    f"{EXAMPLES}first": "A synthetic tumour tree.",
    f"{EXAMPLES}second": "Another synthetic tree for the same made-up tumour.",
    f"{EXAMPLES}candidates": "Ten synthetic candidate trees for one made-up tumour.",
}
