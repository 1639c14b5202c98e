"""One time limit covers all the searches of a command on two trees."""

import pytest

from regraft.base.budget import Allowance


@pytest.mark.parametrize("command", ["compare", "compare --json", "report -o out.html"])
def test_later_searches_share_the_commands_deadline(regraft_command, monkeypatch, command):
    start, given = Allowance.start, []

    def noted(allowance):
        given.append((allowance.deadline, allowance.seconds))
        return start(allowance)

    monkeypatch.setattr(Allowance, "start", noted)
    arguments = "method_a.tsv method_b.tsv --chance --time-limit 100"
    assert regraft_command(*command.split(), *arguments.split()).code == 0
    assert given and all(seconds < 100 for _, seconds in given)
    assert max(deadline for deadline, _ in given) < float("inf")
