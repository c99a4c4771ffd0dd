"""Scores the records that share characters and pairs with a text, without having to hold all of it."""

from collections.abc import Collection, Iterable, Iterator

from indexer.catalogue import Record
from indexer.index.slots import Slot, slot_of
from indexer.profiles import Field, Profile, terms
from portal.search.scope import Json, Scope


def slots_for(scope: Scope, fields: Collection[str | None]) -> list[Slot]:
    """Those that terms in these query fields search. None stands for a simple search."""
    reached = (
        slot for slot in scope.index.slots if slot.search in fields or (slot.simple and None in fields)
    )
    return sorted(reached, key=lambda slot: slot.folded)


def sharing(words: Iterable[str], slots: Collection[Slot], *, at_least: int = 1) -> Json:
    """BM25 over the slots as one text. Boosts weigh a word's frequency: summed field by field, they would
    let one common character in a title outrank a whole sentence in a description."""
    if not slots:
        return {"match_none": {}}
    lightest = min(slot.boost for slot in slots)
    fields = [f"{slot.folded}^{slot.boost / lightest:.2f}" for slot in slots]
    return {"combined_fields": {"query": " ".join(words), "fields": fields, "minimum_should_match": at_least}}


def searched_texts(profile: Profile, record: Record, slots: Collection[Slot]) -> Iterator[tuple[Field, str]]:
    """The record's values that went into these slots."""
    for field in profile.fields:
        if field.column in record.values and slot_of(field) in slots:
            yield from ((field, term.text) for term in terms(field, record.values))
