"""Tells Schemathesis the only rules that our OpenAPI schema cannot express. Every check stays on."""

import schemathesis
from schemathesis.openapi.checks import RejectedPositiveData

#: A request that fits the schema may be refused for one of these parameters, with these words.
_BEYOND_THE_SCHEMA = (
    ("from", "Give a year or a date"),
    ("to", "Give a year or a date"),
    ("from", "ends before it begins"),
    ("cursor", "Use the link to the next page"),
    ("page", "Page numbers reach the first"),
    ("q", "terms."),
    ("q", "may be nested up to"),
)


@schemathesis.hook
def filter_failure(context, failure, case, response):
    if not isinstance(failure, RejectedPositiveData) or response.status_code != 400:
        return True
    problem = response.json()
    return not any(
        problem["parameter"] == name and words in problem["detail"] for name, words in _BEYOND_THE_SCHEMA
    )
