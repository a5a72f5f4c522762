"""Why a request is refused, besides bad input."""


class Missing(Exception):
    """It names a ward, or a search, that there is not."""


class Conflict(Exception):
    """It would overwrite what has changed since, or clashes with a search that is running."""
