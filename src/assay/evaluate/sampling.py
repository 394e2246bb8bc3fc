"""Ask a model a set of problems, in the prompt format that it was trained with."""

from collections.abc import Sequence
from functools import partial

from assay.data.prompt import prompt_messages
from assay.errors import require
from assay.evaluate.benchmarks import Problem
from assay.evaluate.scores import Samples
from assay.llm import EngineSettings, Finish, Reply, Request, SamplingSettings, open_sampler
from assay.llm.gpus import call_on_each_gpu
from assay.terminal import errors, progress

# By the number of the problem and of the draw.
Replies = dict[tuple[int, int], Reply]


def sample_problems(
    engine: EngineSettings,
    sampling: SamplingSettings,
    problems: Sequence[Problem],
    label: str,
    gpus: int = 1,
) -> list[Samples]:
    requests = [Request(prompt_messages(problem.text)) for problem in problems]
    if (copies := min(gpus, len(requests))) > 1:
        replies = _sample_on_each_gpu(engine, sampling, requests, label, copies)
    else:
        replies = _sample(engine, sampling, requests, label)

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


def _sample(
    engine: EngineSettings, sampling: SamplingSettings, requests: Sequence[Request], label: str
) -> Replies:
    replies = {}
    with open_sampler(engine) as sampler, progress(label, len(requests) * sampling.n) as advance:
        for index, draw, reply in sampler.stream(requests, sampling):
            replies[index, draw] = reply
            advance(1)
    return replies


def _sample_on_each_gpu(
    engine: EngineSettings,
    sampling: SamplingSettings,
    requests: Sequence[Request],
    label: str,
    gpus: int,
) -> Replies:
    """A copy of the model on each. A sample has its own seed, so it does not matter which."""
    calls = [
        partial(_sample, engine, sampling, requests[gpu::gpus], f"{label} ({gpu + 1} of {gpus})")
        for gpu in range(gpus)
    ]
    return {
        (index * gpus + gpu, draw): reply
        for gpu, replies in enumerate(call_on_each_gpu(calls))
        for (index, draw), reply in replies.items()
    }
