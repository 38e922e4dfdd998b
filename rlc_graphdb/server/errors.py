"""Why an export gave no mirror, and what kind of error the server gave. The driver's pass through as they are."""


class ExportError(RuntimeError):
    """The database could not be exported."""


class DatabaseChanged(ExportError):
    """A write was committed during the export, so what was read may be no state that the database ever had."""


class TooLarge(ExportError):
    """The mirror would take more memory than it may."""


class GraphHidden(ExportError):
    """Our own account is not known to see the whole graph."""


class ExportStopped(ExportError):
    """The export was asked to stop."""


def describe(error: BaseException) -> str:
    """Name an error for a log or a reason. Its message is left out, since it may quote a parameter's value."""
    return str(getattr(error, "code", None) or type(error).__name__)


def is_timeout(error: BaseException) -> bool:
    code = describe(error)
    return "TransactionTimedOut" in code or code.endswith(".LockClientStopped")


def is_exhausted(error: BaseException) -> bool:
    """Whether a statement ran out of time or memory."""
    return is_timeout(error) or is_out_of_memory(describe(error))


def is_out_of_memory(code: str) -> bool:
    return "OutOfMemory" in code or "MemoryLimit" in code
