"""Keeping a server's memory small under glibc. Elsewhere these do nothing."""

import ctypes
import platform

_M_ARENA_MAX = -8


def _call(name: str, *arguments: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        getattr(ctypes.CDLL(None), name)(*arguments)


def share_one_heap() -> None:
    """Otherwise each thread keeps a heap as large as its largest PDF or search.

    Call it before any thread starts.
    """
    _call("mallopt", _M_ARENA_MAX, 1)


def release_free_memory() -> None:
    _call("malloc_trim", 0)
