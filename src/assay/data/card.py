"""What a source's own dataset card says about it."""

from pathlib import Path
from typing import Any

import yaml


def front_matter(readme: Path | None) -> dict[str, Any]:
    """The card's YAML header. A card that is absent or broken says nothing."""
    if readme is None:
        return {}
    try:
        text = readme.read_text(encoding="utf-8-sig").lstrip()
        header = yaml.safe_load(text[3:].partition("\n---")[0]) if text.startswith("---") else None
    except (OSError, ValueError, yaml.YAMLError):
        return {}
    return header if isinstance(header, dict) else {}


def license_of(header: dict[str, Any]) -> str | None:
    declared = header.get("license") or []
    return ", ".join(map(str, declared if isinstance(declared, list) else [declared])) or None
