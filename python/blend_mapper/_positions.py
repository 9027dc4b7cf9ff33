"""Takes positional arguments in each order that mappy has had.

Since 2.24, whose order Blend 0.2.0 has too, mappy has put bw_long amid the arguments of Aligner, and name and then ds amid those of map.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ._warnings import warn

Method = TypeVar("Method", bound=Callable[..., Any])
Arguments = tuple[Any, ...]
Keywords = dict[str, Any]

_NAME, _DS, _BW_LONG = 2, 5, 8


class ThreadBuffer:
    """Accepted by `Aligner.map` for mappy's sake. It holds nothing, because an aligner keeps scratch memory for each thread itself."""


def reordered_by(reorder: Callable[[Arguments, Keywords], Arguments]) -> Callable[[Method], Method]:
    """`reorder` gives the positional arguments in the newest order. It takes out of the keywords what it puts among them."""
    def decorate(method: Method) -> Method:
        @functools.wraps(method)
        def call(self: object, *args: Any, **keywords: Any) -> Any:
            # With two, all orders agree.
            if len(args) > 2:
                args = reorder(args, keywords)
            return method(self, *args, **keywords)
        return cast(Method, call)
    return decorate


def order_of_map(args: Arguments, keywords: Keywords) -> Arguments:
    if lacks_name := "name" in keywords or _lacks_name(args[_NAME:]):
        args = _with(args, _NAME, keywords.pop("name", None))
    tail = args[_DS:]
    if not tail:
        return args
    # After ds comes MD, which is true or false. After MD comes a length, or None.
    if lacks_name or "ds" in keywords or (len(tail) > 1 and tail[1] not in (False, True)):
        return _with(args, _DS, keywords.pop("ds", False))
    # A last argument may be either, and so asks for both tags.
    return (*args, tail[0]) if len(tail) == 1 and "MD" not in keywords else args


def order_of_aligner(args: Arguments, keywords: Keywords) -> Arguments:
    if len(args) > _BW_LONG and ("bw_long" in keywords or _lacks_bw_long(args[_BW_LONG:], keywords)):
        return _with(args, _BW_LONG, keywords.pop("bw_long", None))
    return args


def _with(args: Arguments, place: int, value: object) -> Arguments:
    return (*args[:place], value, *args[place:])


def _lacks_name(args: Arguments) -> bool:
    """Tells (buf, cs, ...) from (name, buf, ...)."""
    if args[0] is not None:
        return not isinstance(args[0], (str, bytes))
    return len(args) > 1 and args[1] is not None and not isinstance(args[1], ThreadBuffer)


def _lacks_bw_long(args: Arguments, keywords: Keywords) -> bool:
    """Tells (best_n, n_threads, fn_idx_out, ...) from (bw_long, best_n, n_threads, ...)."""
    if len(args) > 2:
        return not hasattr(args[2], "__index__")
    if ("best_n", "n_threads")[len(args) - 1] in keywords or args[-1] is None:
        return False
    warn("the ninth argument is taken for best_n, as in mappy 2.24, and not for bw_long, as in 2.30; give it by name")
    return True
