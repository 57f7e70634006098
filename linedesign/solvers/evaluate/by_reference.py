"""Lets compiled functions pass a named tuple of arrays as one pointer.

Numba otherwise copies some two hundred words into each call, which makes the annealing about a third slower.
This reaches beyond Numba's stable interface, which is why pyproject.toml limits Numba's version.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, overload, register_model

_T = TypeVar("_T")


def by_reference(arrays: _T) -> _T:
    """The same named tuple. In compiled code it is valid until the function that calls this returns."""
    return arrays


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


@register_model(_Reference)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: _Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _FieldTypes(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, reference: _Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


def _load_field(_context: Any, builder: Any, reference: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


def _on_the_stack(_typing: Any, arrays: Any) -> Any:
    return _Reference(arrays)(arrays), lambda _context, builder, _, values: cgutils.alloca_once_value(
        builder, values[0]
    )


lower_getattr_generic(_Reference)(_load_field)
_pointer_to = intrinsic(_on_the_stack)
overload(by_reference, inline="always")(lambda arrays: lambda arrays: _pointer_to(arrays))
