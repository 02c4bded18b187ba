"""The errors and warnings of linkcrc. No message may quote personal data."""


class LinkcrcError(Exception):
    """A fault that the user can mend; the message gives the cause and the remedy."""


class InputError(LinkcrcError, ValueError):
    """A file, table or setting cannot be used as it stands."""


class NoEstimateError(LinkcrcError):
    """The data do not determine a total."""


class LinkcrcWarning(UserWarning):
    """A result was computed, but something about it needs the user's attention."""


class DataWarning(LinkcrcWarning):
    """Something in the input looks wrong."""


class LinkageWarning(LinkcrcWarning):
    """The linkage is in doubt."""


class EstimateWarning(LinkcrcWarning):
    """An assumption behind the estimate is in doubt."""
