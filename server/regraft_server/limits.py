"""The server's caps. The tools' input schemas hold those on single arguments."""

WORKERS = 4
QUEUE_SECONDS = 60
CALL_SECONDS = 180

REQUEST_BYTES = 16 * 2**20
TEXT_CHARACTERS = 4_000_000
FILE_BYTES = 32 * 2**20
TREE_NODES = 200_000
COHORT_NODES = 2_000_000
COHORT_FILES = 1_000
MATRIX_TREES = 100
TREES_BESIDE_SCORES = 1_000  # so many are kept, for questions about a label
ANSWER_BYTES = 90_000
RESOURCE_BYTES = 32 * 2**20

HANDLES = 500
HANDLE_BYTES = 256 * 2**20
HANDLE_MINUTES = 60

PAGE_SEARCH_SECONDS = 50  # hosts give up on a page's call after a minute
PAGE_OPENING_BYTES = 120_000  # some hosts count what a page gets against the model's limit
PAGE_BACKUP_BYTES = 2 * 2**20
