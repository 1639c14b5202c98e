"""Halve the time of a compile, in a process that does nothing else and then exits.

Numba optimises each helper and makes machine code of it, and then does both again for the kernel
that the helper is linked into. Only the kernel is kept. These changes leave that work to the
kernel. They alter Numba's internals for the whole process, so they are never made in a user's,
and only in versions on which they were tested.
"""

import gc
import sys
from collections.abc import Callable
from typing import Any

TESTED_VERSIONS = ("0.68",)

# They serve closures, `with`, `raise`, array expressions and unrolling, which no kernel uses.
_IDLE_PASSES = {
    "WithLifting",
    "InlineClosureLikes",
    "RewriteDynamicRaises",
    "MakeFunctionToJitFunction",
    "InlineInlinables",
    "FindLiterallyCalls",
    "LiteralUnroll",
    "LiteralPropagationSubPipelinePass",
    "InlineOverloads",
    "NopythonRewrites",
}


def take_shortcuts(kernel: Callable[..., Any]) -> None:
    """Prepare this process to compile `kernel`, and nothing else."""
    gc.disable()
    # Numba would load SciPy for its linear algebra. None makes that import fail, as it may.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    import numba

    if ".".join(numba.__version__.split(".")[:2]) in TESTED_VERSIONS:
        _leave_helpers_unfinished(kernel)
        _skip_idle_passes()
        _compare_flags_quickly()


def _leave_helpers_unfinished(kernel: Callable[..., Any]) -> None:
    from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
    from numba.core.lowering import BaseLower

    optimise, emit = JITCodeLibrary._optimize_final_module, JITCodeLibrary._finalize_final_module
    set_environment = JITCPUCodegen.set_env
    executed = kernel.__qualname__, "nrt"  # the second is Numba's own runtime

    def only_set_layout(library: Any, module: Any) -> None:
        module.data_layout = library._codegen._data_layout

    def optimise_if_executed(library: Any) -> None:
        if library.name in executed:
            optimise(library)

    def emit_if_executed(library: Any) -> None:
        if library.name in executed:
            emit(library)
        library._finalized = True

    def set_environment_if_emitted(codegen: Any, name: str, environment: Any) -> None:
        if codegen._engine.get_global_value_address(name):
            set_environment(codegen, name, environment)

    JITCodeLibrary._optimize_functions = only_set_layout
    JITCodeLibrary._optimize_final_module = optimise_if_executed
    JITCodeLibrary._finalize_final_module = emit_if_executed
    JITCPUCodegen.set_env = set_environment_if_emitted
    BaseLower.create_cfunc_wrapper = lambda _: None  # nothing is called from C


def _skip_idle_passes() -> None:
    from numba.core.compiler import DefaultPassBuilder

    whole_pipeline = DefaultPassBuilder.define_nopython_pipeline

    def short_pipeline(*arguments: Any) -> Any:
        pipeline = whole_pipeline(*arguments)
        pipeline.passes = [step for step in pipeline.passes if step[0].__name__ not in _IDLE_PASSES]
        pipeline.finalize()
        return pipeline

    DefaultPassBuilder.define_nopython_pipeline = staticmethod(short_pipeline)


def _compare_flags_quickly() -> None:
    """The flags are in the key of each look-up of an operator, and are listed afresh for it."""
    from numba.core.targetconfig import TargetConfig

    are_equal = TargetConfig.__eq__

    def are_equal_quickly(flags: Any, other: Any) -> Any:
        return flags._values == getattr(other, "_values", None) or are_equal(flags, other)

    TargetConfig.__hash__ = lambda _: 0  # Numba's own hashes only the names, which never differ
    TargetConfig.__eq__ = are_equal_quickly
