"""The error that a user can mend."""


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place and the cause."""
