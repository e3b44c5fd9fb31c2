import pytest
from scipy import constants

from lithocube.rockphysics.unit_system import FEET, METRIC


@pytest.mark.parametrize(
    ("unit", "symbol", "size"),
    [
        ("m", "ft", constants.foot),
        ("m/s", "ft/s", constants.foot),
        ("km", "mi", constants.mile / 1e3),
        ("km²", "acres", constants.acre / 1e6),
        ("million m³", "acre-ft", constants.acre * constants.foot / 1e6),
        ("ms", "ms", 1),
    ],
)
def test_each_unit_has_the_size_that_scipy_gives(unit, symbol, size):
    assert FEET.symbol(unit) == symbol
    assert FEET.stored(1.0, unit) == pytest.approx(size, rel=1e-12)
    assert FEET.shown(size, unit) == pytest.approx(1, rel=1e-12)
    assert (METRIC.symbol(unit), METRIC.shown(size, unit)) == (unit, size)


@pytest.mark.parametrize(
    ("metric", "in_feet"),
    [
        ("It lies 100 m deeper.", "It lies 328 ft deeper."),
        ("From -30.5 to 61.0 m, at 1524 m/s.", "From -100.1 to 200.1 ft, at 5000 ft/s."),
        ("The head is at X 304.8, Y 609.6 m.", "The head is at X 1000.0, Y 2000.0 ft."),
        ("The file's is 3.2 km off the well's.", "The file's is 2.0 mi off the well's."),
        ("Top 'Sand 5 m thick' is at 0.1 m", "Top 'Sand 5 m thick' is at 0.328 ft"),
    ],
)
def test_a_message_is_reworded(metric, in_feet):
    assert FEET.reworded(metric) == in_feet
    assert METRIC.reworded(metric) == metric


@pytest.mark.parametrize(
    "text",
    ["12 ms", "6 km/s·g/cm³", "9 m/s*g/cm3", "3 more", "15/9-19 m", "grid 25 m.sgy", "1,500 m"],
)
def test_what_is_no_length_is_left_alone(text):
    assert FEET.reworded(text) == text
