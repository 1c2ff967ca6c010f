"""Translation for the engine, which knows nothing of Django.

The functions have gettext's names, so that `makemessages` finds their text. It stays in English
until an application calls `use_translator`.
"""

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
_override: ContextVar[_Translator | None] = ContextVar("translator", default=None)
"""Takes the place of `_translator` inside `remembering_translations` and `in_english`."""


def use_translator(
    translate: Callable[[str], str],
    translate_plural: Callable[[str, str, int], str] = _english_plural,
    language: Callable[[], object] = str,
) -> None:
    """Send all of the engine's text through these functions.

    `language` returns the active language, so that each one's translations are cached apart.
    """
    global _translator
    _translator = _Translator(translate, translate_plural, language)


def gettext(message: str) -> str:
    """Return the message in the active language."""
    translator = _override.get() or _translator
    return translator.translate(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    """Return the form of the message that the active language uses for `count` things."""
    translator = _override.get() or _translator
    return translator.translate_plural(singular, plural, count)


def gettext_noop(message: str) -> str:
    """Mark a constant for translation, and leave it in English until it is used."""
    return message


@cache
def _with_cache(translator: _Translator, language: object) -> _Translator:
    """`language` is only a key, which gives each language a cache of its own."""
    return _Translator(
        translate=cache(translator.translate),
        translate_plural=lru_cache(maxsize=4096)(translator.translate_plural),
    )


@contextmanager
def remembering_translations() -> Iterator[None]:
    """Cache translations inside the block, in which the language must not change.

    The selection words thousands of messages, and Django is slow to look each one up.
    """
    token = _override.set(_with_cache(_translator, _translator.language()))
    try:
        yield
    finally:
        _override.reset(token)


@contextmanager
def in_english() -> Iterator[None]:
    """For text that is stored, and must be the same whoever reads it."""
    token = _override.set(_Translator())
    try:
        yield
    finally:
        _override.reset(token)


class Translated(dict[Key, str]):
    """A table of text marked with `gettext_noop`, which translates each entry as it is read."""

    def __getitem__(self, key: Key) -> str:
        return gettext(super().__getitem__(key))

    def __iter__(self) -> Iterator[Key]:
        # Unless this is overridden, dict() and ** copy the untranslated entries directly.
        return super().__iter__()

    def get(self, key: Key, default: Any = None) -> Any:
        if key in self:
            return self[key]
        return default

    def copy(self) -> dict[Key, str]:
        """Return a plain dict in the active language."""
        return {key: self[key] for key in self}

    def items(self) -> Any:
        return self.copy().items()

    def values(self) -> Any:
        return self.copy().values()

    def __or__(self, other: Any) -> Any:
        return {**self, **other}

    def __ror__(self, other: Any) -> Any:
        return {**other, **self}
