"""The errors that Kotowari raises. Each message is one line, fit to show a user."""


class KotowariError(Exception):
    """Base of every error about a file, a model or an argument's value.

    Its message is one line, fit to show a user. An argument of the wrong type is a TypeError.

    >>> try:
    ...     kotowari.load("ja").nbest("猫", -1)
    ... except kotowari.KotowariError as error:
    ...     print(error)
    n must be from 0 to 10,000, not -1
    """

    __module__ = "kotowari"


class UsageError(KotowariError, ValueError):
    """An argument is out of range, or asks for something that the model cannot do."""


class FileError(KotowariError):
    """A file cannot be read or written."""

    def __init__(self, name: str, cause: str | OSError, line: int | None = None) -> None:
        if isinstance(cause, OSError):
            cause = cause.strerror or str(cause)
        super().__init__(name, cause, line)

    def __str__(self) -> str:
        name, cause, line = self.args
        return f"{name}: {cause}" if line is None else f"{name}:{line}: {cause}"


class KotowariWarning(UserWarning):
    """Part of the input was skipped or guessed. Its message is one line, fit to show a user."""


class needs_extra:
    """Put it around the imports of an extra, so that a missing one says how to install it."""

    def __init__(self, extra: str) -> None:
        self._extra = extra

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        if isinstance(error, ImportError):
            raise KotowariError(
                f"this needs {error.name}; install it with: pip install 'kotowari[{self._extra}]'"
            ) from None
