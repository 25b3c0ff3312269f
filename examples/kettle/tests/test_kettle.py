from kettle import is_boiling, is_dry


def test_boils_at_100():
    """Verifies REQ_BOIL_STOP."""
    assert is_boiling(100)
    assert not is_boiling(99.9)


def test_a_cup_is_enough():
    """Verifies REQ_DRY_GUARD."""
    assert is_dry(0)
    assert not is_dry(250)
