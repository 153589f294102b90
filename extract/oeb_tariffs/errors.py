"""The errors that a caller is expected to handle."""


class TariffError(Exception):
    """Unusable input or arguments. The message gives the cause and the remedy."""


class UnreadableFileError(TariffError):
    """A file cannot be opened, or is not the kind of file that was asked for."""


class NotAFilingError(TariffError):
    """A readable document holds no Ontario gas rate schedule or rider."""


class BillingError(TariffError):
    """A bill cannot be priced from the tariff and quantities given."""


class LibraryError(TariffError):
    """The library has no tariff for a request, or cannot take one."""
