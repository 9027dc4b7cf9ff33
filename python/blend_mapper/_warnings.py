"""Warnings, which name the caller's line."""

from __future__ import annotations

import operator
import sys
import warnings
from types import FrameType
from typing import SupportsIndex

_level = 1


def verbose(v: SupportsIndex | None = None) -> int:
    """Sets the level of messages, unless it is None or negative, and returns it. At 0 there are no warnings; all others are alike."""
    global _level
    if v is not None and operator.index(v) >= 0:
        _level = operator.index(v)
    return _level


def warn(complaint: str) -> None:
    if _level == 0:
        return
    frame: FrameType | None = sys._getframe()
    depth = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        depth += 1
    warnings.warn(complaint, RuntimeWarning, stacklevel=depth)
