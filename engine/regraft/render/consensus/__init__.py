from regraft.render.kinds import rendered


def consensus_text(consensus: object, format: str) -> str:
    return rendered(consensus, format).decode()
