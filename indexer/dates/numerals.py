"""Turns Chinese numerals into digits and back."""

import re

_DIGITS = "〇一二三四五六七八九"
_TO_DIGITS = str.maketrans(
    f"{_DIGITS}零○◯壹貳參肆伍陸柒捌玖兩弐拾佰仟",
    "0123456789" + "000" + "123456789" + "22" + "十百千",
) | str.maketrans({"廿": "2十", "卄": "2十", "卅": "3十", "卌": "4十"})
_UNITS = {"十": 10, "百": 100, "千": 1000}
_COUNTED = re.compile(r"[0-9]*[十百千][0-9十百千]*")
_WELL_COUNTED = re.compile(r"([1-9]?千)?0?([1-9]?百)?0?([1-9]?十)?[1-9]?")


def with_digits(text: str) -> str:
    """一九三一 becomes 1931, and 二十五 and 廿五 become 25."""
    return _COUNTED.sub(_counted, text.translate(_TO_DIGITS))


def _counted(match: re.Match[str]) -> str:
    if not _WELL_COUNTED.fullmatch(match[0]):
        return match[0]
    places = re.findall(r"([1-9]?)([十百千])|([1-9])", match[0])
    return str(sum(int(ones) if ones else int(count or 1) * _UNITS[unit] for count, unit, ones in places))


def digit_by_digit(number: int) -> list[str]:
    """2003 is 二〇〇三 or 二零零三."""
    text = "".join(_DIGITS[int(digit)] for digit in str(number))
    return list(dict.fromkeys([text, text.replace("〇", "零")]))


def counted(number: int) -> list[str]:
    """The ways to count out a number below 1000: 25 is 二十五 or 廿五, 101 is 一百零一 or 一〇一."""
    hundreds, tens, ones = number // 100, number // 10 % 10, number % 10
    rest = (f"{_DIGITS[tens]}十" if tens else "") + (_DIGITS[ones] if ones else "")
    if hundreds:
        gap = "零" if ones and not tens else ""
        return [f"{_DIGITS[hundreds]}百{gap}{rest}", *digit_by_digit(number)]
    plain = rest.replace("一十", "十")
    return list(dict.fromkeys([plain, plain.replace("二十", "廿").replace("三十", "卅")]))
