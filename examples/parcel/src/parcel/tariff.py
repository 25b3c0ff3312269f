"""The price of sending a parcel."""

from .errors import Overweight, UnknownZone

# @need-ids: TASK_TARIFF
MAX_GRAMS = 31_500

_CENTS_PER_KILO = {"home": 120, "europe": 340}


def charge(grams: int, zone: str, service: str) -> int:
    """Return the price in cents."""
    if grams > MAX_GRAMS:
        raise Overweight(grams)
    cents = _rate(zone) * kilos(grams)
    if service == "express":
        return 2 * cents
    return cents


# @need-ids: TASK_TARIFF
def kilos(grams: int) -> int:
    """Round up to whole kilograms."""
    return -(-grams // 1000)


def _rate(zone: str) -> int:
    if zone not in _CENTS_PER_KILO:
        raise UnknownZone(zone)
    return _CENTS_PER_KILO[zone]
