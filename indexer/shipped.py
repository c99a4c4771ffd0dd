"""Where the data that ships with the product lies, in a checkout and in an installed wheel alike."""

from functools import cache
from pathlib import Path
from typing import Any

import yaml

MAPPINGS = Path(__file__).resolve().parent.parent / "mappings"
TEMPLATES = MAPPINGS.parent / "templates"


@cache
def shipped_yaml(name: str) -> dict[str, Any]:
    """Of ``mappings/NAME.yaml``. Every value is text, so that the tag 010 is no octal number."""
    loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
    return dict(yaml.load((MAPPINGS / f"{name}.yaml").read_text(encoding="utf-8"), loader))
