"""Translation for the code that knows nothing of Django. Without Django, text stays in English."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeVar

Key = TypeVar("Key")


def _english_plural(singular: str, plural: str, count: int) -> str:
    return singular if count == 1 else plural


class _Translator(NamedTuple):
    translate: Callable[[str], str] = str
    translate_plural: Callable[[str, str, int], str] = _english_plural
    language: Callable[[], object] = str


_translator = _Translator()
_pinned: ContextVar[_Translator | None] = ContextVar("pinned", default=None)


def use_translator(
    translate: Callable[[str], str],
    translate_plural: Callable[[str, str, int], str] = _english_plural,
    language: Callable[[], object] = str,
) -> None:
    """`language` tells which one is active."""
    global _translator
    _translator = _Translator(translate, translate_plural, language)


def gettext(message: str) -> str:
    return (_pinned.get() or _translator).translate(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return (_pinned.get() or _translator).translate_plural(singular, plural, count)


def gettext_noop(message: str) -> str:
    """Marks text in a table, which is translated where it is used."""
    return message


@cache
def _with_memory(translator: _Translator, language: object) -> _Translator:
    return _Translator(
        cache(translator.translate), lru_cache(maxsize=4096)(translator.translate_plural)
    )


@contextmanager
def remembering_translations() -> Iterator[None]:
    """For work that words thousands of messages in one language. Django is slow to ask."""
    token = _pinned.set(_with_memory(_translator, _translator.language()))
    try:
        yield
    finally:
        _pinned.reset(token)


@contextmanager
def in_english() -> Iterator[None]:
    """For text that is stored, and must be the same whoever reads it."""
    token = _pinned.set(_Translator())
    try:
        yield
    finally:
        _pinned.reset(token)


class Translated(dict[Key, str]):
    """A table of text marked with `gettext_noop`, which translates each entry as it is read."""

    def __getitem__(self, key: Key) -> str:
        return gettext(super().__getitem__(key))

    def __iter__(self) -> Iterator[Key]:
        return (
            super().__iter__()
        )  # Without this, dict() and ** would copy the untranslated entries.

    def get(self, key: Key, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def copy(self) -> dict[Key, str]:
        return {key: self[key] for key in self}

    def items(self) -> Any:
        return self.copy().items()

    def values(self) -> Any:
        return self.copy().values()

    def __or__(self, other: Any) -> Any:
        return {**self, **other}

    def __ror__(self, other: Any) -> Any:
        return {**other, **self}
