"""The one exception that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message names the rule and the value that broke it.

    Attributes:
        source: Which input is at fault (``"cases"``, ``"population"``, a scenario key, ...),
            where that is known. Pages use it to show the message beside the right control.
    """

    def __init__(self, message: str, *, source: str | None = None) -> None:
        super().__init__(message)
        self.source = source
