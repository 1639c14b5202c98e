"""The exchange in docs/mcp.md is one that the server really has."""

import json
import re

import pytest

from tests.support.corpus import PROJECT

pytestmark = pytest.mark.xdist_group("mcp-stdio")


def holds(answer, part):
    if isinstance(part, dict):
        return all(holds(answer[key], value) for key, value in part.items())
    return answer == part


def test_the_exchange_in_the_docs_is_real(server):
    page = (PROJECT / "docs" / "mcp.md").read_text("utf-8")
    blocks = map(json.loads, re.findall(r"^```json\n(.*?)^```$", page, re.M | re.S))
    *_, trees, comparison, question, explanation = blocks
    answer = server.call("compare_trees", **trees)
    handle = {"handle": answer["handle"]}
    assert holds(answer, comparison | handle)
    assert holds(server.call("explain_comparison", **question | handle), explanation)
