"""The prompts that a user can pick in their host. Each one's wording is a file under texts/."""

import json
from collections.abc import Mapping

from mcp import MCPError, types

from regraft_server import catalogue


def _needed(name: str, description: str) -> types.PromptArgument:
    return types.PromptArgument(name=name, description=description, required=True)


_TWO_TREES = [
    _needed(name, f"The {which} tree: a file's path, or tree text.")
    for name, which in (("tree_a", "first"), ("tree_b", "second"))
]

PROMPTS = {
    prompt.name: prompt
    for prompt in (
        types.Prompt(
            name="compare_two_trees",
            title="Compare two trees",
            description="How far apart two tumour trees are, and which edits separate them.",
            arguments=_TWO_TREES,
        ),
        types.Prompt(
            name="explain_to_clinician",
            title="Explain to a clinician",
            description="Where two tumour trees agree and disagree, without the mathematics.",
            arguments=[
                *_TWO_TREES,
                types.PromptArgument(name="genes", description="Genes to put first: KRAS, TP53."),
            ],
        ),
        types.Prompt(
            name="choose_among_candidates",
            title="Choose among candidates",
            description="Which of many candidate trees to use, and how much the choice matters.",
            arguments=[_needed("trees", "A file of trees, or their text.")],
        ),
        types.Prompt(
            name="score_methods",
            title="Score methods",
            description="How close estimated trees are to the true one.",
            arguments=[
                _needed("truth", "The true tree: a file or tree text; or a folder of many."),
                _needed("estimates", "A file, a folder or a pattern of estimated trees."),
            ],
        ),
        types.Prompt(
            name="compare_methods_over_patients",
            title="Compare two methods over patients",
            description="In how many patients two methods conflict, and why.",
            arguments=[
                _needed("trees_a", "One method's trees: a file or a folder."),
                _needed("trees_b", "The other's, under the same names."),
            ],
        ),
    )
}


def filled(name: str, given: Mapping[str, str]) -> types.GetPromptResult:
    if name not in PROMPTS:
        raise MCPError(
            types.INVALID_PARAMS, f"There is no such prompt. There are: {', '.join(PROMPTS)}."
        )
    values = {}
    for argument in PROMPTS[name].arguments or []:
        value = given.get(argument.name, "")
        if argument.required and not value.strip():
            message = f"The prompt needs {argument.name}. {argument.description}"
            raise MCPError(types.INVALID_PARAMS, message)
        values[argument.name] = json.dumps(value, ensure_ascii=False)
    content = types.TextContent(text=catalogue.text(name).format(**values))
    return types.GetPromptResult(
        description=PROMPTS[name].description,
        messages=[types.PromptMessage(role="user", content=content)],
    )
