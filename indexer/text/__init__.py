"""Folds, tokenises and highlights text, in the same way for records and for queries."""

from indexer.text.folding import Phrase, fold_key, sentences, tokens
from indexer.text.highlighting import Highlighter
from indexer.text.variants import fold_variants, spellings_of, variants_fingerprint

__all__ = [
    "Highlighter",
    "Phrase",
    "fold_key",
    "fold_variants",
    "sentences",
    "spellings_of",
    "tokens",
    "variants_fingerprint",
]
