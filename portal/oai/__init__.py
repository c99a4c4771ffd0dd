"""An OAI-PMH 2.0 data provider: the public records, one set per collection."""
