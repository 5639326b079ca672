"""Named tuples of arrays that kernels receive as one pointer.

numba passes a tuple field by field, and an array as seven words. With twenty arrays in each of hundreds of
calls, that is most of the time that compiling takes.
"""

import zlib
from typing import Any, TypeVar

from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Tuple = TypeVar("Tuple", bound=type)


class Reference(types.Type):  # type: ignore[misc]
    """numba's type for a pointer to a named tuple. A kernel can read its fields, and no more."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        """A short name for symbols, which would otherwise spell out every field of every record."""
        return self.target.instance_class.__name__, (zlib.crc32(self.name.encode()),)


def by_reference(kind: Tuple) -> Tuple:
    """Decorate a named tuple that only Python makes."""

    @typeof_impl.register(kind)  # type: ignore[untyped-decorator]
    def type_of(value: Any, _: Any) -> Reference:
        return Reference(types.NamedTuple([typeof(field) for field in value], kind))

    return kind


@register_model(Reference)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


@lower_getattr_generic(Reference)  # type: ignore[untyped-decorator]
def _read_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return _load(builder, cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


def _load(builder: Any, pointer: Any) -> Any:
    """Word by word, each marked as unchanging, so that the compiler drops or hoists them freely."""
    kind = pointer.type.pointee
    if not isinstance(kind, ir.Aggregate):
        word = builder.load(pointer)
        word.set_metadata("invariant.load", builder.module.add_metadata([]))
        return word
    value = ir.Constant(kind, ir.Undefined)
    for index in range(len(kind.elements)):
        value = builder.insert_value(
            value, _load(builder, cgutils.gep_inbounds(builder, pointer, 0, index)), index
        )
    return value


@unbox(Reference)  # type: ignore[untyped-decorator]
def _unbox(reference: Reference, value: Any, unboxing: Any) -> Any:
    """The tuple lives on the stack for as long as the call from Python lasts."""
    native = unboxing.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(unboxing.builder, native.value)
    # An empty instruction hides where the pointer is from, or a read could be moved before this write.
    hidden = unboxing.builder.asm(
        ir.FunctionType(pointer.type, [pointer.type]), "", "=r,0,~{memory}", [pointer], True
    )
    return NativeValue(hidden, native.is_error, native.cleanup)
