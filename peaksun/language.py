"""Translation for the code that knows nothing of Django. Without Django, text stays in English."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TypeVar

Key = TypeVar("Key")


def _english_plural(singular: str, plural: str, count: int) -> str:
    return singular if count == 1 else plural


_translate: Callable[[str], str] = str
_translate_plural: Callable[[str, str, int], str] = _english_plural
_remembered: ContextVar[Callable[[str], str] | None] = ContextVar("remembered", default=None)


def use_translator(
    translate: Callable[[str], str], translate_plural: Callable[[str, str, int], str] = _english_plural
) -> None:
    global _translate, _translate_plural
    _translate, _translate_plural = translate, translate_plural


def gettext(message: str) -> str:
    return (_remembered.get() or _translate)(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translate_plural(singular, plural, count)


def gettext_noop(message: str) -> str:
    """Marks text in a table, which is translated where it is used."""
    return message


@contextmanager
def remembering_translations() -> Iterator[None]:
    """Looks each message up once, in work that repeats them thousands of times. Nothing outlives the block."""
    token = _remembered.set(_remembered.get() or cache(_translate))
    try:
        yield
    finally:
        _remembered.reset(token)


class Translated(Mapping[Key, str]):
    """A table of text marked with `gettext_noop`, which translates each entry as it is read."""

    def __init__(self, messages: Mapping[Key, str]) -> None:
        self._messages = messages

    def __getitem__(self, key: Key) -> str:
        return gettext(self._messages[key])

    def __iter__(self) -> Iterator[Key]:
        return iter(self._messages)

    def __len__(self) -> int:
        return len(self._messages)
