"""The Hydra entry point. Turns the composed config into dataclasses, and errors into messages."""

import sys
from pathlib import Path
from typing import cast

import hydra
from hydra.core.config_store import ConfigStore
from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from assay import jobs
from assay.config import Config
from assay.errors import UserError
from assay.terminal import errors

ConfigStore.instance().store(name="schema", node=Config)

# A wheel carries conf/ inside the package; a checkout has it at the top.
PACKAGE = Path(__file__).parent
CONF = PACKAGE / "conf" if (PACKAGE / "conf").is_dir() else PACKAGE.parents[1] / "conf"


def to_config(composed: DictConfig) -> Config:
    try:
        # Merging again refuses unknown keys that were forced in with `+key=value`.
        values = OmegaConf.to_container(composed, resolve=True)
        return cast(Config, OmegaConf.to_object(OmegaConf.merge(Config, values)))
    except OmegaConfBaseException as error:
        raise UserError(f"{error.full_key}: {str(error).splitlines()[0]}") from error


@hydra.main(version_base="1.3", config_path=str(CONF), config_name="config")
def main(composed: DictConfig) -> None:
    try:
        config = to_config(composed)
        if HydraConfig.get().mode == RunMode.MULTIRUN:
            config.out = HydraConfig.get().runtime.output_dir
        jobs.run(config)
    except UserError as error:
        errors.print(f"Error: {error}", style="red")
        sys.exit(1)
