"""What the program's errors and warnings become."""


class WaslError(Exception):
    """Wasl failed, and the message says why.

    `exit_code` is the program's: 2 for a wrong option or input, 3 for an output that another run holds, 4 for storage
    that cannot be reached and 5 for a damaged file. It is negative if a signal ended the program.
    """

    def __init__(self, message: str, exit_code: int = 1) -> None:
        super().__init__(message)
        self.exit_code = exit_code


class WaslWarning(UserWarning):
    """Wasl went on, but has doubts about the text or the files."""
