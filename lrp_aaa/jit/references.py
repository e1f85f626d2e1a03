"""Pass a named tuple of arrays between kernels as one pointer.

numba passes a tuple by value, which for a `Plan` is some two hundred words at every call. That
costs time in a move, and more in the compiler.
"""

from typing import Any, TypeVar

from numba import extending, types
from numba.core import cgutils
from numba.core.typing import templates

Record = TypeVar("Record")
_extending: Any = extending
_cgutils: Any = cgutils
_templates: Any = templates


class Reference(types.Type):
    """The type of a pointer to a named tuple, which has the tuple's attributes."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"&{target.instance_class.__name__}")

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


reference: _Referrer = _reference
"""In a kernel, return a reference to a named tuple. It is valid until that kernel returns."""
