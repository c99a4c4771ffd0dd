"""Exports records to the national Union Catalog (數位典藏聯合目錄) as DACatalog XML."""
