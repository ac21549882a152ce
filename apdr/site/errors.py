"""Why a site could not be built."""


class SiteError(Exception):
    """The message is for the user, and says what to do."""
