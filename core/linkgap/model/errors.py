"""The one exception that bad input raises."""


class InputError(ValueError):
    """A file, argument or setting cannot be used. The message names the cause and the fix."""
