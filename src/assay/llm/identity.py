"""The part of an engine's settings that decides what the model says."""

import hashlib
from pathlib import Path
from typing import Any

from assay.llm.settings import EngineSettings

OPTIONS_THAT_CHANGE_REPLIES = ("hf_overrides", "kv_cache_dtype", "quantization", "revision")
MODEL_FILE_SUFFIXES = (".bin", ".jinja", ".json", ".model", ".safetensors")
PROBES, PROBE_BYTES = 64, 4096


def model_identity(engine: EngineSettings) -> dict[str, Any]:
    """For keys. The back end, its address and its parallelism are left out on purpose."""
    folder = Path(engine.model)
    is_folder = engine.backend != "server" and (folder / "config.json").is_file()
    options = engine.vllm_options if engine.backend == "vllm" else {}
    return {
        "model": _fingerprint(folder) if is_folder else engine.model,
        "dtype": engine.dtype,
        **{name: options[name] for name in OPTIONS_THAT_CHANGE_REPLIES if name in options},
    }


def _fingerprint(folder: Path) -> str:
    """Tells checkpoints apart wherever they lie, without reading hundreds of gigabytes."""
    fingerprint = hashlib.sha256()
    for path in sorted(folder.iterdir()):
        if path.suffix not in MODEL_FILE_SUFFIXES or not path.is_file():
            continue
        size = path.stat().st_size
        fingerprint.update(f"{path.name}:{size}".encode())
        with path.open("rb") as file:
            for offset in range(0, size, max(size // PROBES, PROBE_BYTES)):
                file.seek(offset)
                fingerprint.update(file.read(PROBE_BYTES))
    return fingerprint.hexdigest()[:20]
