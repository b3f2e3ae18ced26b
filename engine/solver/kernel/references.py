"""Passing the kernels' named tuples by reference, through numba's extension interface.

numba would spell a tuple out at every call, as seven or more arguments for each array in it, and
spend much of the compilation on those. A kernel reads such a tuple by its fields' names alone:
to index or unpack it is a typing error.
"""

# numba has no annotations for its extension interface.
# mypy: allow-untyped-calls, allow-untyped-decorators

from hashlib import sha256
from typing import Any

from numba.core import cgutils, extending, types
from numba.core.datamodel import models
from numba.core.typing import templates, typeof


def pass_by_reference(kind: Any) -> None:
    """If it is a class of named tuples. That then holds for the named tuples inside them too."""
    if _is_named_tuple(kind):
        typeof.typeof_impl.register(kind, _type_of)


class _Reference(types.Type):
    def __init__(self, target: types.NamedTuple) -> None:
        self.target = target
        # The name is repeated in the symbol of every function that takes one, so it is kept short.
        digest = sha256(target.name.encode()).hexdigest()[:16]
        super().__init__(f"{target.instance_class.__name__}_{digest}")


def _is_named_tuple(kind: object) -> bool:
    return isinstance(kind, type) and issubclass(kind, tuple) and hasattr(kind, "_fields")


def _type_of(value: Any, context: Any) -> Any:
    if not _is_named_tuple(type(value)):
        return typeof.typeof_impl(value, context)
    return _Reference(types.NamedTuple([_type_of(each, context) for each in value], type(value)))


@extending.register_model(_Reference)
class _Pointer(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: _Reference) -> None:
        pointer = manager.lookup(reference.target).get_value_type().as_pointer()
        super().__init__(manager, reference, pointer)


@extending.unbox(_Reference)
def _unbox(reference: _Reference, value: Any, unboxer: Any) -> Any:
    """The tuple lies on the stack of the wrapper that Python calls, until the kernel returns."""
    native = unboxer.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(unboxer.builder, native.value)
    return extending.NativeValue(pointer, native.is_error, native.cleanup)


@templates.infer_getattr
class _Fields(templates.AttributeTemplate):
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:  # type: ignore[override]
        return dict(zip(reference.target.fields, reference.target, strict=True)).get(name)


@extending.lower_getattr_generic(_Reference)
def _read_field(_context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    field = builder.load(
        cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name))
    )
    # So it need not be read again after each write to an array. The tuple was stored before the
    # kernel began, and numba never inlines a kernel into its wrapper.
    field.set_metadata("invariant.load", builder.module.add_metadata([]))
    return field
