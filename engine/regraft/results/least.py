from regraft.search.least import UNDEFINED as UNDEFINED
from regraft.search.least import least as least
