"""The `intervention` group."""

from dataclasses import dataclass, field

from assay.errors import require, require_choice
from assay.llm.settings import EngineSettings, SamplingSettings

WITHOUT_A_MODEL = ("long_context", "open_ended")
WITH_A_MODEL = (*WITHOUT_A_MODEL, "against_prior", "constraints", "multi_hop", "checkable")


@dataclass
class InterventionSettings:
    name: str = "none"
    # The model that rewrites and checks. With no `engine.model`, the form that needs none is used.
    engine: EngineSettings = field(default_factory=lambda: EngineSettings(backend="vllm"))
    sampling: SamplingSettings = field(
        default_factory=lambda: SamplingSettings(max_tokens=8192, temperature=0.6, top_p=0.95)
    )
    # How often to ask when a reply is cut off or not in the form asked for.
    attempts: int = 2
    # A folder of prompt files, each used in place of ours of the same name.
    prompts: str | None = None
    # long_context without a model: the distractor passages around each problem.
    passages: int = 4

    def __post_init__(self) -> None:
        require_choice("intervention.name", self.name, ("none", *WITH_A_MODEL))
        require(self.attempts > 0, "intervention.attempts must be at least 1.")
        require(self.passages > 0, "intervention.passages must be at least 1.")
        require(
            self.engine.model or self.name in ("none", *WITHOUT_A_MODEL),
            f"intervention={self.name} needs a model: set intervention.engine.model.",
        )

    @property
    def uses_model(self) -> bool:
        return self.name != "none" and bool(self.engine.model)
