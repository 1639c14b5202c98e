"""How two tumour trees differ: the distance, the shortest list of edits, and why.

The names in `__all__` are the public API. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from regraft.base.version import VERSION

__version__ = VERSION

# Each name loads on first use, so that a command pays only for what it needs.
_NAMES_BY_MODULE = {
    "api.benchmark": "benchmark",
    "api.comparing": "compare forest_distance permutation_distance rearrangement_distance",
    "api.consensus": "consensus",
    "api.drawing": "draw",
    "api.many": "compare_sets distance_matrix summarise",
    "api.reporting": "report",
    "api.score": "score",
    "api.study": "study",
    "base.budget": "Progress",
    "base.errors": "FormatError RegraftError VerificationError",
    "base.facts": "Fact",
    "formats": "TreeLike TreesLike parse read write",
    "many.benchmark": "Benchmark",
    "many.consensus.backbone": "Backbone",
    "many.consensus.result": "Consensus ConsensusEdge",
    "many.dispatch": "MatrixProgress",
    "many.matrix": "DistanceMatrix",
    "many.mutations": "Mutation",
    "many.scores.result": "Score Scores",
    "many.sets.result": "RelationShift SetComparison",
    "many.study.methods": "Study",
    "many.study.orders": "GeneOrders GenePair",
    "many.study.rows": "StudyRow",
    "many.summary": "CentralTree Cluster CohortSummary Member Separation",
    "many.support": "EdgeSupport",
    "model.forest": "Forest",
    "model.tree": "Source Tree",
    "results.agreement": "Agreement",
    "results.approximation": "Approximation Cut Step",
    "results.cells": "Cells Disputed",
    "results.chance": "Chance",
    "results.comparison": "Comparison",
    "results.headline": "Headline",
    "results.link_and_cut": "LinkAndCut",
    "results.permutation": "PermutationResult",
    "results.preparation": "Preparation",
    "results.rearrangement": "Alternatives ForestResult RearrangementResult",
    "results.script": "Edit Move Script",
    "results.structure": "Match MovedClone Overlap Structure",
    "solvers.permutation.reduction": "MatchingReduction trees_from_matching",
    "verification": "Verification verify",
    "wording.trace": "Trace",
}
_MODULES = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names.split()}

if TYPE_CHECKING:
    from regraft.api.benchmark import benchmark as benchmark
    from regraft.api.comparing import compare as compare
    from regraft.api.comparing import forest_distance as forest_distance
    from regraft.api.comparing import permutation_distance as permutation_distance
    from regraft.api.comparing import rearrangement_distance as rearrangement_distance
    from regraft.api.consensus import consensus as consensus
    from regraft.api.drawing import draw as draw
    from regraft.api.many import compare_sets as compare_sets
    from regraft.api.many import distance_matrix as distance_matrix
    from regraft.api.many import summarise as summarise
    from regraft.api.reporting import report as report
    from regraft.api.score import score as score
    from regraft.api.study import study as study
    from regraft.base.budget import Progress as Progress
    from regraft.base.errors import FormatError as FormatError
    from regraft.base.errors import RegraftError as RegraftError
    from regraft.base.errors import VerificationError as VerificationError
    from regraft.base.facts import Fact as Fact
    from regraft.formats import TreeLike as TreeLike
    from regraft.formats import TreesLike as TreesLike
    from regraft.formats import parse as parse
    from regraft.formats import read as read
    from regraft.formats import write as write
    from regraft.many.benchmark import Benchmark as Benchmark
    from regraft.many.consensus.backbone import Backbone as Backbone
    from regraft.many.consensus.result import Consensus as Consensus
    from regraft.many.consensus.result import ConsensusEdge as ConsensusEdge
    from regraft.many.dispatch import MatrixProgress as MatrixProgress
    from regraft.many.matrix import DistanceMatrix as DistanceMatrix
    from regraft.many.mutations import Mutation as Mutation
    from regraft.many.scores.result import Score as Score
    from regraft.many.scores.result import Scores as Scores
    from regraft.many.sets.result import RelationShift as RelationShift
    from regraft.many.sets.result import SetComparison as SetComparison
    from regraft.many.study.methods import Study as Study
    from regraft.many.study.orders import GeneOrders as GeneOrders
    from regraft.many.study.orders import GenePair as GenePair
    from regraft.many.study.rows import StudyRow as StudyRow
    from regraft.many.summary import CentralTree as CentralTree
    from regraft.many.summary import Cluster as Cluster
    from regraft.many.summary import CohortSummary as CohortSummary
    from regraft.many.summary import Member as Member
    from regraft.many.summary import Separation as Separation
    from regraft.many.support import EdgeSupport as EdgeSupport
    from regraft.model.forest import Forest as Forest
    from regraft.model.tree import Source as Source
    from regraft.model.tree import Tree as Tree
    from regraft.results.agreement import Agreement as Agreement
    from regraft.results.approximation import Approximation as Approximation
    from regraft.results.approximation import Cut as Cut
    from regraft.results.approximation import Step as Step
    from regraft.results.cells import Cells as Cells
    from regraft.results.cells import Disputed as Disputed
    from regraft.results.chance import Chance as Chance
    from regraft.results.comparison import Comparison as Comparison
    from regraft.results.headline import Headline as Headline
    from regraft.results.link_and_cut import LinkAndCut as LinkAndCut
    from regraft.results.permutation import PermutationResult as PermutationResult
    from regraft.results.preparation import Preparation as Preparation
    from regraft.results.rearrangement import Alternatives as Alternatives
    from regraft.results.rearrangement import ForestResult as ForestResult
    from regraft.results.rearrangement import RearrangementResult as RearrangementResult
    from regraft.results.script import Edit as Edit
    from regraft.results.script import Move as Move
    from regraft.results.script import Script as Script
    from regraft.results.structure import Match as Match
    from regraft.results.structure import MovedClone as MovedClone
    from regraft.results.structure import Overlap as Overlap
    from regraft.results.structure import Structure as Structure
    from regraft.solvers.permutation.reduction import MatchingReduction as MatchingReduction
    from regraft.solvers.permutation.reduction import trees_from_matching as trees_from_matching
    from regraft.verification import Verification as Verification
    from regraft.verification import verify as verify
    from regraft.wording.trace import Trace as Trace
else:
    __all__ = sorted(_MODULES)

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module 'regraft' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"regraft.{_MODULES[name]}"), name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
