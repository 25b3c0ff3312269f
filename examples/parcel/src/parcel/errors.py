"""What can go wrong with a parcel."""


class ParcelError(Exception):
    """A parcel cannot be sent."""


class Overweight(ParcelError):
    """The parcel is heavier than the carrier takes."""


class UnknownZone(ParcelError):
    """The carrier has no tariff for the destination."""
