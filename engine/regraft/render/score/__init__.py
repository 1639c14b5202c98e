from regraft.render.kinds import rendered


def scores_text(scores: object, format: str) -> str:
    return rendered(scores, format).decode()
