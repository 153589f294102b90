"""Our own decimal context, so that no result depends on the precision, rounding or traps of the caller's."""

from collections.abc import Callable
from decimal import ROUND_HALF_EVEN, Context, DivisionByZero, InvalidOperation, Overflow, localcontext
from functools import wraps
from typing import ParamSpec, TypeVar

# Wide enough that no product is rounded. A field left out would follow DefaultContext, which callers can set.
EXACT = Context(
    prec=60,
    rounding=ROUND_HALF_EVEN,
    Emin=-999_999,
    Emax=999_999,
    capitals=1,
    clamp=0,
    traps=[DivisionByZero, InvalidOperation, Overflow],
)

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def exactly(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For each public function, and each method or property of a result that computes or formats a Decimal.

    Not for a generator, whose body runs after the call has returned.
    """

    @wraps(function)
    def in_our_context(*arguments: _Arguments.args, **named: _Arguments.kwargs) -> _Result:
        with localcontext(EXACT):
            return function(*arguments, **named)

    return in_our_context
