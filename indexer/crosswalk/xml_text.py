"""Makes catalogued text fit for XML, which has no way to write most control characters."""

import re

_BREAKS = re.compile("[\x0b\x0c\x1c-\x1f]")
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1b\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Controls that part words become spaces; the rest are dropped."""
    return _FORBIDDEN.sub("", _BREAKS.sub(" ", text))
