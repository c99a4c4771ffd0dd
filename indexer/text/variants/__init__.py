"""Character variants: Traditional, Simplified, Japanese and old printed forms that a search treats as one."""

from indexer.text.variants.table import fold_variants, spellings_of, variants_fingerprint

__all__ = ["fold_variants", "spellings_of", "variants_fingerprint"]
