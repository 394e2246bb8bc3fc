"""Ask a model a set of problems, in the prompt format that it was trained with."""

from collections.abc import Sequence

from assay.data.prompt import prompt_messages
from assay.errors import require
from assay.evaluate.benchmarks import Problem
from assay.evaluate.scores import Samples
from assay.llm import EngineSettings, Finish, Reply, Request, SamplingSettings, open_sampler
from assay.terminal import errors, progress


def sample_problems(
    engine: EngineSettings, sampling: SamplingSettings, problems: Sequence[Problem], label: str
) -> list[Samples]:
    requests = [Request(prompt_messages(problem.text)) for problem in problems]
    replies: dict[tuple[int, int], Reply] = {}
    with open_sampler(engine) as sampler, progress(label, len(problems) * sampling.n) as advance:
        for index, draw, reply in sampler.stream(requests, sampling):
            replies[index, draw] = reply
            advance(1)

    unasked = {index for (index, _), r in replies.items() if r.finish_reason is Finish.TOO_LONG}
    no_room = f"leave no room for {sampling.max_tokens:,} more tokens in the model's context"
    require(
        len(unasked) < len(problems),
        f"All problems {no_room}. Lower model.max_completion_tokens.",
    )
    if unasked:
        errors.print(f"{len(unasked):,} of {len(problems):,} problems {no_room}, and score 0.")

    samples = []
    for index, problem in enumerate(problems):
        own = [replies[index, draw] for draw in range(sampling.n)]
        truncated = [reply.finish_reason is not Finish.STOP for reply in own]
        samples.append(Samples(problem, [reply.text for reply in own], truncated))
    return samples
