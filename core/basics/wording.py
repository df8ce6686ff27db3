"""Numbers and lists as they read in a sentence, rounded to what they support."""

import math
from collections.abc import Sequence

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """`digits` significant digits, with thousands marks and no trailing zeros."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if not -6 <= power < 13:
        return f"{float(mantissa):g}×10{str(power).translate(_SUPERSCRIPTS)}"
    text = f"{float(f'{mantissa}e{power}'):,.{max(digits - 1 - power, 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def people(value: float, error: float = 0.0) -> str:
    """A head count in full, or to the first digit that its standard error puts in doubt."""
    if value == 0 or abs(value) >= 1e13:
        return number(value)
    if abs(value) < 0.01:
        return f"{round(value, 2) + 0.0:.2f}"
    power = math.floor(math.log10(abs(value)))
    last_digit = min(0, max(power - 2, -2))
    if error > 0:
        last_digit = min(max(last_digit, math.floor(math.log10(error))), power)
    return number(value, power - last_digit + 1)


def roughly(value: float) -> str:
    """A head count for a headline: 2,350 or 55.2 million."""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if size * 0.9995 <= abs(value) < size * 999.5:
            return f"{number(value / size)} {word}"
    return number(value, 3 if abs(value) >= 100 else 2)


def between(low: float, high: float) -> str:
    """A range of head counts, in digits enough to part its ends: 1,200 to 3,400, or 45 to 61 million."""
    size, word = (
        (1e9, " billion")
        if 1e9 <= low <= high < 1e12
        else (1e6, " million")
        if 1e6 <= low <= high < 1e9
        else (1, "")
    )
    digits = 2 if high - low > high / 4 else 3 if high - low > high / 40 else 4

    ends = (round(end, 1 if high < 10 else 0) if size == 1 else end / size for end in (low, high))
    first, last = (number(end, digits) for end in ends)
    return roughly(high) if first == last and high >= 10 else " to ".join(dict.fromkeys((first, last))) + word


def percent(share: float, digits: int = 3) -> str:
    """Never rounds up to 100% what falls short of it by more than a trace."""
    while 0.9 < share < 1 - 1e-7 and number(share * 100, digits) == "100":
        digits += 1
    return number(share * 100, digits) + "%"


def near_one(value: float, digits: int = 3) -> str:
    """An R or a growth factor, with enough digits to show on which side of 1 it lies."""
    while abs(value - 1) > 1e-9 and number(value, digits) == "1":
        digits += 1
    return number(value, digits)


def signed(text: str) -> str:
    return "−" + text[1:] if text.startswith("-") else text if text in ("0", "0.00", "0%") else "+" + text


def listed(items: Sequence[str], most: int = 4) -> str:
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def counted(count: float, unit: str) -> str:
    text = people(count)
    return f"{text} {unit}" if text == "1" else f"{text} {unit}s"


def change_by(factor: float) -> str:
    """As in "contacts cut by 75%"."""
    return f"cut by {percent(1 - factor)}" if factor <= 1 else f"raised by {percent(factor - 1)}"


def duration(days: int) -> str:
    return counted(days // 7, "week") if days % 7 == 0 else counted(days, "day")
