"""Addresses for every route that the app has, so that a new route is walked without being listed."""

from itertools import product

from werkzeug.routing import AnyConverter, IntegerConverter

from indexer.profiles import FACETS

#: For the arguments that name no record. One that is missing here is given every known value.
_FIXED = {
    "region": ["full"],
    "size": ["max"],
    "rotation": ["0"],
    "quality": ["default"],
    "extension": ["jpg", "csv"],
    "number": [0],
    "page": [1],
}


def addresses(app, method, records, file_name, names):
    """Yields endpoint and path. ``records`` are (collection, identifier); ``names`` are people and terms."""
    adapter = app.url_map.bind("localhost")
    for rule in app.url_map.iter_rules():
        if method not in rule.methods or rule.endpoint == "static":
            continue
        own = [dict(zip(("collection", "identifier"), record, strict=True)) for record in records]
        subjects = {tuple((name, one[name]) for name in one if name in rule.arguments): None for one in own}
        others = sorted(rule.arguments - {"collection", "identifier"})
        choices = [_choices(rule, name, records, file_name, names) for name in others]
        for subject, values in product(subjects, product(*choices)):
            arguments = dict(subject) | dict(zip(others, values, strict=True))
            yield rule.endpoint, adapter.build(rule.endpoint, arguments, method=method)


def _choices(rule, argument, records, file_name, names):
    converter = rule._converters[argument]
    if isinstance(converter, AnyConverter):
        return sorted(converter.items)
    if argument in _FIXED:
        return _FIXED[argument]
    if isinstance(converter, IntegerConverter):
        return range(len(records) + 1)
    if argument == "name" and "identifier" in rule.arguments:
        return [file_name]
    if "facet" in rule.rule:
        return list(FACETS)
    return names if argument == "name" else [*names, file_name, *(identifier for _, identifier in records)]
