from regraft.render.pages.consensus import clone_namer as clone_namer
