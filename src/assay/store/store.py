"""The folder that holds finished steps: `KIND/KEY/`, each complete or absent."""

import json
import shutil
import uuid
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from assay.errors import UserError, require
from assay.store.keys import Step, canonical_json

FORMAT_VERSION = 1
MARKER = "assay-store.json"


class Store:
    def __init__(self, root: str | Path) -> None:
        self.root = Path(root).expanduser().absolute()
        marker = self.root / MARKER
        if marker.is_file():
            found = json.loads(marker.read_text())["format_version"]
            require(
                found <= FORMAT_VERSION,
                f"The store {self.root} has format {found}, which needs a newer assay. "
                "Upgrade, or choose another folder with store=DIR.",
            )

    def folder(self, kind: str) -> Path:
        """The folder for one kind of result, made on first use."""
        folder, marker = self.root / kind, self.root / MARKER
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if not marker.exists():
                draft = marker.with_suffix(f".{uuid.uuid4().hex}")
                draft.write_text(json.dumps({"format_version": FORMAT_VERSION}))
                draft.replace(marker)
        except OSError as error:
            raise UserError(
                f"Cannot write the store {self.root}: {error.strerror}. Choose another store=DIR."
            ) from error
        return folder

    def find(self, step: Step) -> Path | None:
        result = self.root / step.kind / step.key
        return result if result.is_dir() else None

    def ensure(
        self, step: Step, compute: Callable[[Path], None], *, resumable: bool = False
    ) -> Path:
        """Return the step's folder, first calling `compute(folder)` if nobody has finished it.

        A `resumable` step finds the files of an interrupted attempt; any other starts empty.
        """
        if found := self.find(step):
            return found
        result = self.folder(step.kind) / step.key
        with FileLock(result.with_suffix(".lock")):
            if not result.is_dir():
                partial = result.with_suffix(".partial")
                if partial.exists() and not resumable:
                    shutil.rmtree(partial)
                partial.mkdir(exist_ok=True)
                compute(partial)
                (partial / "step.json").write_text(canonical_json(step))
                partial.rename(result)
        return result
