"""The error for a file that cannot be used."""

from pathlib import Path


class FileError(Exception):
    """Its message is for the user: what is wrong, and what to do."""


def system_error(action: str, path: Path, error: OSError | ValueError) -> FileError:
    reason = getattr(error, "strerror", None) or str(error)
    return FileError(f"Could not {action} “{path}”: {reason}.")
