"""The heater of an electric kettle."""


# Implements: REQ_BOIL_STOP
def is_boiling(degrees: float) -> bool:
    return degrees >= 100


# Implements: REQ_DRY_GAURD
def is_dry(millilitres: int) -> bool:
    return millilitres < 250
