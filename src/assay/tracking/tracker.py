"""One W&B run, from its start to the state that it ends in."""

import json
import os
import re
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from assay.terminal import errors
from assay.tracking.settings import WandbSettings

FOLLOW_EVERY_SECONDS = 2
NETWORK_SECONDS = 60
_SECRET_NAME = re.compile(r"(^|[._-])(key|token|secret|password)$", re.IGNORECASE)


@dataclass(frozen=True)
class RunIdentity:
    # A run that starts again under the same id is continued.
    id: str
    name: str
    group: str | None
    job: str
    # W&B makes its folder `wandb` in this one.
    folder: Path


class Tracker:
    """Without a run, every method does nothing."""

    def __init__(self, run: Any = None) -> None:
        self._run = run
        self._has_warned = False
        # An online run that is resumed has the earlier steps already.
        self._next_step = run.step if run else 0

    @property
    def is_on(self) -> bool:
        return self._run is not None

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if not self._has_warned:
                errors.print(f"Warning: W&B failed, and the run goes on: {_describe(error)}")
            self._has_warned = True

    @contextmanager
    def following(self, metrics: Path) -> Iterator[None]:
        if not self.is_on:
            yield
            return
        is_over = threading.Event()

        def follow() -> None:
            while not is_over.wait(FOLLOW_EVERY_SECONDS):
                self.log_curves(metrics)

        follower = threading.Thread(target=follow, daemon=True)
        follower.start()
        try:
            yield
        finally:
            is_over.set()
            follower.join(NETWORK_SECONDS)
            self.log_curves(metrics)

    def log_curves(self, metrics: Path) -> None:
        """Log the steps of a metrics.jsonl that are new."""
        if not self.is_on:
            return
        with self.guarded():
            for values in _whole_lines(metrics):
                if (step := values.pop("step")) >= self._next_step:
                    curves = {f"train/{name}": value for name, value in values.items()}
                    self._run.log(curves, step=step, commit=True)
                    self._next_step = step + 1

    def summarise(self, values: Mapping[str, Any]) -> None:
        if self.is_on:
            with self.guarded():
                self._run.summary.update(dict(values))

    def log_table(self, name: str, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        if self.is_on:
            with self.guarded():
                import wandb

                self._run.log({name: wandb.Table(columns=list(columns), data=list(rows))})

    def finish(self, status: str) -> None:
        if not self.is_on:
            return
        self.summarise({"status": status})
        with self.guarded():
            if status == "interrupted":
                self._run.mark_preempting()
            # Without an exit code W&B shows a crash as finished.
            self._run.finish(exit_code=int(status != "ok"))
        if self._has_warned:
            # SLURM's signals end W&B's service too. The next run needs a new one.
            with self.guarded():
                import wandb

                wandb.teardown()


@contextmanager
def track(
    settings: WandbSettings, identity: RunIdentity, config: Mapping[str, Any]
) -> Iterator[Tracker]:
    tracker = Tracker()
    if settings.mode != "disabled":
        with tracker.guarded():
            tracker = Tracker(_start(settings, identity, without_secrets(config)))
    status = "interrupted"
    try:
        yield tracker
        status = "ok"
    except Exception:
        status = "failed"
        raise
    finally:
        tracker.finish(status)


def without_secrets(config: Mapping[str, Any]) -> dict[str, Any]:
    """No setting of ours is a key, but options that are passed on to a library may be."""
    return {
        name: without_secrets(value) if isinstance(value, Mapping) else value
        for name, value in config.items()
        if not _SECRET_NAME.search(name)
    }


def _start(settings: WandbSettings, identity: RunIdentity, config: dict[str, Any]) -> Any:
    # W&B would send its own crash reports even when offline.
    os.environ.setdefault("WANDB_ERROR_REPORTING", "false")
    import wandb

    def start(mode: Literal["online", "offline"]) -> Any:
        is_online = mode == "online"
        return wandb.init(
            mode=mode,
            project=settings.project,
            entity=settings.entity,
            id=identity.id,
            name=identity.name,
            group=settings.group or identity.group,
            job_type=identity.job,
            dir=identity.folder,
            config=config,
            resume="allow" if is_online else None,
            reinit="create_new",
            settings=wandb.Settings(
                silent=not is_online,
                init_timeout=NETWORK_SECONDS,
                finish_timeout=5 * NETWORK_SECONDS,
                # The screen, the command line and the code could each hold a key.
                console="off",
                x_disable_meta=True,
                disable_code=True,
                disable_git=True,
                x_save_requirements=False,
                x_disable_stats=not is_online,
            ),
        )

    identity.folder.mkdir(parents=True, exist_ok=True)
    if settings.mode == "online":
        try:
            # A session takes its mode from WANDB_MODE, which wandb.mode= must outrank.
            wandb.setup(wandb.Settings(mode="online"))
            if wandb.login(prompt=False, verify=False):
                return start("online")
            reason = "there is no key. Run wandb login, or export WANDB_API_KEY"
        except Exception as error:
            reason = _describe(error)
            # Or its service would go on trying, and hold the run's id.
            wandb.teardown(exit_code=1)
        errors.print(f"Warning: W&B records this run offline: {reason}.")
    return start("offline")


def _describe(error: Exception) -> str:
    text = f"{type(error).__name__}: {' '.join(str(error).split())}"
    key = os.environ.get("WANDB_API_KEY")
    return (text.replace(key, "***") if key else text)[:300].rstrip(".")


def _whole_lines(path: Path) -> list[dict[str, Any]]:
    """The file may not exist yet, and its last line may be half written."""
    try:
        return [json.loads(line) for line in path.read_text().split("\n")[:-1]]
    except FileNotFoundError:
        return []
