"""A place in a list of records. Written out it is the resumption token, so the server keeps nothing."""

import base64
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import orjson

from portal.oai.arguments import ProtocolError, check_syntax, read_period
from portal.oai.formats import FORMATS

_FILTERS = ("metadataPrefix", "from", "until", "set")


@dataclass(frozen=True, slots=True)
class Position:
    filters: Mapping[str, str]
    #: The id of the last record sent. Ids never change, so an edit neither repeats a record nor skips one.
    after: int = 0
    sent: int = 0
    #: The size of the list when it was first asked for; 0 if it is not known.
    total: int = 0

    @classmethod
    def start(cls, arguments: Mapping[str, str]) -> Self:
        return cls({name: arguments[name] for name in _FILTERS if name in arguments})

    @classmethod
    def from_token(cls, token: str) -> Self:
        try:
            filters, *numbers = orjson.loads(base64.urlsafe_b64decode(token + "=="))
            position = cls(cls.start(filters).filters, *numbers)
            for name, value in position.filters.items():
                check_syntax(name, value)
            read_period(position.filters)
            is_ours = position.token() == token and position.filters["metadataPrefix"] in FORMATS
            if is_ours and all(type(number) is int and 0 <= number < 2**62 for number in numbers):
                return position
        except (ValueError, TypeError, LookupError, ProtocolError):
            pass
        raise ProtocolError("badResumptionToken", "This resumptionToken was not issued here.")

    def token(self) -> str:
        packed = orjson.dumps([self.filters, self.after, self.sent, self.total])
        return base64.urlsafe_b64encode(packed).decode().rstrip("=")
