from regraft.render.pages.scores import main_measures as main_measures
