"""Pass a named tuple of arrays between kernels as one pointer.

numba passes a tuple by value, which for a `Plan` is some two hundred words at every call. That
costs time in a move, and more in the compiler. This is numba's documented low-level extension API.
"""

import hashlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates

from lrp_aaa.jit.compiler import IS_COMPILING

Record = TypeVar("Record")
_extending: Any = extending
_cgutils: Any = cgutils
_templates: Any = templates


class Reference(types.Type):
    """The type of a pointer to a named tuple, which has the tuple's attributes."""

    def __init__(self, target: Any) -> None:
        self.target = target
        # Callees' symbols are made of it, and kernels from several caches meet in one process.
        digest = hashlib.sha256(str(target).encode()).hexdigest()[:12]
        super().__init__(name=f"&{target.instance_class.__name__}-{digest}")

    @property
    def key(self) -> Any:
        return self.target


@_extending.register_model(Reference)
class _Pointer(_extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, models: Any, reference: Reference) -> None:
        pointer = models.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(models, reference, pointer)


@_templates.infer_getattr
class _Attributes(_templates.AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target, strict=True)).get(name)


@_extending.lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _load(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    index = reference.target.fields.index(name)
    return builder.load(_cgutils.gep_inbounds(builder, pointer, 0, index))


@_extending.intrinsic  # type: ignore[untyped-decorator]
def _reference(typing_context: Any, record: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _cgutils.alloca_once_value(builder, values[0])

    return Reference(record)(record), generate


class _Referrer:
    def __call__(self, record: Record) -> Record: ...  # type: ignore[empty-body]


reference = cast(_Referrer, _reference if IS_COMPILING else lambda record: record)
"""In a kernel, return a reference to a named tuple. It is valid until that kernel returns."""


@_extending.intrinsic  # type: ignore[untyped-decorator]
def _copy_record(typing_context: Any, source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        _cgutils.raw_memcpy(builder, *values[::-1], _cgutils.intp_t(source.size), 1)
        return context.get_dummy_value()

    return types.void(source, target), generate


def _copy_fields(source: Any, target: Any) -> None:
    for name in source.dtype.names:
        target[name] = source[name]


copy_record: Callable[[Any, Any], None] = _copy_record if IS_COMPILING else _copy_fields
"""Write one record over another. numba's own assignment would do it a byte at a time."""
