"""Keeping a server's memory small under glibc. Elsewhere these do nothing."""

import ctypes
import platform

_M_ARENA_MAX = -8


def _call(name: str, *arguments: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        getattr(ctypes.CDLL(None), name)(*arguments)


def share_one_heap() -> None:
    """Make all threads share one heap. Call it before any thread starts.

    Otherwise each thread keeps a heap as large as its largest PDF or search.
    """
    _call("mallopt", _M_ARENA_MAX, 1)


def release_free_memory() -> None:
    """Give the heap's unused pages back to the system."""
    _call("malloc_trim", 0)
