"""Halve the time of a compile, in a process that does nothing else and then exits.

Numba optimises each helper and makes machine code of it, and then does both again for the kernel
that the helper is linked into. It also writes much code that the optimiser only deletes. These
changes leave that out. They alter Numba's internals for the whole process, so they are never made
in a user's, and only in versions on which they were tested.
"""

import gc
import math
import operator
import sys
from collections.abc import Callable
from functools import cache, partial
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
    """Prepare this process to compile `kernel`, which allocates no array, and nothing else."""
    gc.disable()
    # Numba would load SciPy for its linear algebra. None makes that import fail, as it may.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    import numba

    if ".".join(numba.__version__.split(".")[:2]) in TESTED_VERSIONS:
        _leave_helpers_unfinished(kernel)
        _count_no_references()
        _index_records_directly()
        _skip_idle_passes()
        _remember_signatures()
        _compare_flags_quickly()


def _leave_helpers_unfinished(kernel: Callable[..., Any]) -> None:
    from numba.core.codegen import JITCodeLibrary, JITCPUCodegen
    from numba.core.lowering import BaseLower

    emit, set_environment = JITCodeLibrary._finalize_final_module, JITCPUCodegen.set_env
    executed = kernel.__qualname__, "nrt"  # the second is Numba's own runtime

    def only_set_layout(library: Any, module: Any) -> None:
        module.data_layout = library._codegen._data_layout

    def optimise_if_executed(library: Any) -> None:
        if library.name in executed:
            # Numba runs other passes first, to prune counts of references. There are none.
            passes, builder = library._codegen._module_pass_manager()
            passes.run(library._final_module, builder)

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


def _count_no_references() -> None:
    """The caller owns every array, and holds it until the kernel returns."""
    import numba
    from numba.core.lowering import Lower

    numba.njit = partial(numba.njit, _nrt=False)
    Lower.delvar = lambda *_: None


def _index_records_directly() -> None:
    """A record's arrays have fixed shapes, so finding an element takes a few instructions."""
    from numba import types
    from numba.core import cgutils
    from numba.core.base import BaseContext
    from numba.extending import lower_builtin
    from numba.np.arrayobj import getitem_arraynd_intp

    general_getter = BaseContext.get_getattr

    def getter(context: Any, owner: Any, name: str) -> Any:
        if isinstance(owner, types.Record) and isinstance(owner.typeof(name), types.NestedArray):
            return array_in_record
        return general_getter(context, owner, name)

    def array_in_record(context: Any, builder: Any, owner: Any, record: Any, name: str) -> Any:
        array = owner.typeof(name)
        item = context.get_data_type(array.dtype)
        data = cgutils.get_record_member(builder, record, owner.offset(name), item)
        known = {
            "nitems": math.prod(array.shape),
            "itemsize": array.dtype.bitwidth // 8,
            "shape": list(array.shape),
            "strides": list(array.strides),
        }
        fields = context.data_model_manager[array]._fields
        empty = context.get_value_type(array)([known.get(field) for field in fields])
        return builder.insert_value(empty, data, fields.index("data"))

    def address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (array, index_type), index = signature.args[:2], arguments[1]
        if isinstance(index_type, types.BaseTuple):
            indices = list(zip(index_type, cgutils.unpack_tuple(builder, index), strict=True))
        else:
            indices = [(index_type, index)]
        field = context.data_model_manager[array].get_field_position("data")
        pointer = builder.extract_value(arguments[0], field)
        for axis, (kind, value) in enumerate(indices):
            at = context.cast(builder, value, kind, types.intp)
            if kind.signed:  # a negative index counts from the end
                from_the_end = builder.add(at, at.type(array.shape[axis]))
                at = builder.select(builder.icmp_signed("<", at, at.type(0)), from_the_end, at)
            if axis + 1 < array.ndim:
                at = builder.mul(at, at.type(math.prod(array.shape[axis + 1 :])))
            pointer = builder.gep(pointer, [at])
        return pointer

    def get_item(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if isinstance(signature.return_type, types.Array):  # a whole row
            return getitem_arraynd_intp(context, builder, signature, arguments)
        return builder.load(address(context, builder, signature, arguments), align=1)

    def set_item(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        array, index_type, value_type = signature.args
        if getattr(index_type, "count", 1) != array.ndim:
            raise NotImplementedError("A kernel sets one element at a time.")
        value = context.cast(builder, arguments[2], value_type, array.dtype)
        builder.store(value, address(context, builder, signature, arguments), align=1)

    BaseContext.get_getattr = getter
    for index_type in types.Integer, types.BaseTuple:
        lower_builtin(operator.getitem, types.NestedArray, index_type)(get_item)
        lower_builtin(operator.setitem, types.NestedArray, index_type, types.Any)(set_item)


def _skip_idle_passes() -> None:
    from numba.core.compiler import DefaultPassBuilder

    whole_pipeline = DefaultPassBuilder.define_nopython_pipeline

    def short_pipeline(*arguments: Any) -> Any:
        pipeline = whole_pipeline(*arguments)
        pipeline.passes = [step for step in pipeline.passes if step[0].__name__ not in _IDLE_PASSES]
        pipeline.finalize()
        return pipeline

    DefaultPassBuilder.define_nopython_pipeline = staticmethod(short_pipeline)


def _remember_signatures() -> None:
    """Numba tries every overload of an operator at each use, though few pairs of types occur."""
    from numba.core.typing.context import BaseContext

    resolve = BaseContext.resolve_function_type
    signatures: dict[Any, Any] = {}

    def resolve_once(context: Any, function: Any, arguments: Any, keywords: Any) -> Any:
        key = function, tuple(arguments), tuple(dict(keywords).items())
        if signatures.get(key) is None:
            signatures[key] = resolve(context, function, arguments, keywords)
        return signatures[key]

    BaseContext.resolve_function_type = resolve_once
    BaseContext.resolve_setitem = cache(BaseContext.resolve_setitem)


def _compare_flags_quickly() -> None:
    """The flags are in the key of each look-up of an operator, and are listed afresh for it."""
    from numba.core.targetconfig import TargetConfig

    are_equal = TargetConfig.__eq__

    def are_equal_quickly(flags: Any, other: Any) -> Any:
        return flags._values == getattr(other, "_values", None) or are_equal(flags, other)

    TargetConfig.__hash__ = lambda _: 0  # Numba's own hashes only the names, which never differ
    TargetConfig.__eq__ = are_equal_quickly
