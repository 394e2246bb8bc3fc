"""The decoding loop, set against `generate` and the model's own probabilities."""

import json
import string
from collections import Counter
from dataclasses import replace

import pytest

from assay.errors import UserError
from assay.llm import EngineSettings, Finish, Request, SamplingSettings, open_sampler

PROMPTS = ["1+1", "a longer question than that", "x", "what is 12 times 12?"]
REQUESTS = [Request.from_prompt(prompt) for prompt in PROMPTS]
TEMPLATE = "{{ messages[0].content }}={% if enable_thinking %}<think>\n{% endif %}"


@pytest.fixture(scope="module")
def random_model(tmp_path_factory):
    import torch
    from tokenizers import Tokenizer, decoders, models, pre_tokenizers
    from transformers import PreTrainedTokenizerFast, Qwen3Config, Qwen3ForCausalLM

    symbols = ["<end>", "Ġ", "Ċ", *string.ascii_lowercase, *string.digits, *'+=?<>{}":,']
    core = Tokenizer(models.BPE({symbol: id for id, symbol in enumerate(symbols)}, []))
    core.pre_tokenizer = pre_tokenizers.ByteLevel(add_prefix_space=False)
    core.decoder = decoders.ByteLevel()
    tokenizer = PreTrainedTokenizerFast(
        tokenizer_object=core, eos_token="<end>", chat_template=TEMPLATE
    )
    torch.manual_seed(0)
    config = Qwen3Config(
        vocab_size=len(symbols),
        hidden_size=32,
        intermediate_size=32,
        num_hidden_layers=2,
        num_attention_heads=2,
        num_key_value_heads=1,
        head_dim=16,
        max_position_embeddings=128,
        initializer_range=0.3,
        eos_token_id=0,
    )
    model, folder = Qwen3ForCausalLM(config).eval(), tmp_path_factory.mktemp("model")
    model.save_pretrained(folder)
    tokenizer.save_pretrained(folder)
    return model, tokenizer, EngineSettings(model=str(folder))


@pytest.fixture(scope="module")
def sampler(random_model):
    with open_sampler(random_model[2]) as sampler:
        yield sampler


def test_a_padded_batch_writes_what_generate_writes_alone(random_model, sampler):
    model, tokenizer, _ = random_model
    replies = sampler.sample(REQUESTS, SamplingSettings(temperature=0, max_tokens=30))
    for prompt, [reply] in zip(PROMPTS, replies, strict=True):
        ids = tokenizer(prompt + "=", return_tensors="pt").input_ids
        written = model.generate(ids, do_sample=False, max_new_tokens=30)[0, ids.shape[1] :]
        assert reply.text == tokenizer.decode(written, skip_special_tokens=True)
        assert (reply.prompt_tokens, reply.completion_tokens) == (ids.shape[1], len(written))


def test_samples_depend_on_the_seed_and_not_on_the_batch(random_model, sampler):
    sampling = SamplingSettings(n=6, max_tokens=20)
    together = sampler.sample(REQUESTS, sampling)
    assert {r.finish_reason for rs in together for r in rs} == {Finish.STOP, Finish.LENGTH}
    assert len({reply.text for reply in together[0]}) > 3
    with open_sampler(replace(random_model[2], batch_tokens=1)) as one_by_one:
        assert one_by_one.sample(REQUESTS[:2][::-1], sampling)[::-1] == together[:2]
    assert sampler.sample(REQUESTS, replace(sampling, n=2)) == [rs[:2] for rs in together]
    assert sampler.sample(REQUESTS, replace(sampling, seed=1)) != together


@pytest.mark.parametrize("settings", [{}, {"temperature": 0.5}, {"top_k": 3}, {"top_p": 0.6}])
def test_tokens_are_drawn_with_the_right_probabilities(random_model, sampler, settings):
    from transformers import TopKLogitsWarper, TopPLogitsWarper

    model, tokenizer, _ = random_model
    sampling = SamplingSettings(n=4000, max_tokens=1, **settings)
    logits = model(tokenizer("1+1=", return_tensors="pt").input_ids).logits[:, -1].detach()
    logits = TopKLogitsWarper(sampling.top_k or 1000)(None, logits / sampling.temperature)
    expected = TopPLogitsWarper(sampling.top_p)(None, logits).softmax(-1)[0].tolist()
    counts = Counter(reply.text for reply in sampler.sample(REQUESTS[:1], sampling)[0])
    for token, probability in enumerate(expected):
        share = counts[tokenizer.decode([token], skip_special_tokens=True)] / sampling.n
        assert share == pytest.approx(probability, abs=0.03 if probability else 0)


def test_a_prompt_that_does_not_fit_is_not_cut(sampler):
    requests = [Request.from_prompt("a" * size) for size in (119, 120)]
    [fits], [too_long] = sampler.sample(requests, SamplingSettings(max_tokens=8))
    assert fits.prompt_tokens == 120
    assert (too_long.finish_reason, too_long.text) == (Finish.TOO_LONG, "")


def test_a_schema_binds_even_a_random_model(sampler):
    schema = {
        "type": "object",
        "properties": {"a": {"type": "boolean"}, "b": {"enum": ["high", "low"]}},
        "required": ["a", "b"],
        "additionalProperties": False,
    }
    requests = [Request(REQUESTS[0].messages, schema), REQUESTS[1]]
    bound, free = sampler.sample(requests, SamplingSettings(n=8, max_tokens=40))
    assert all(list(json.loads(reply.text)) == ["a", "b"] for reply in bound)
    assert {reply.finish_reason for reply in bound} == {Finish.STOP}
    assert not any(reply.text.startswith('{"a"') for reply in free)


def test_a_thought_that_the_template_opened_is_not_a_reply(sampler):
    [[reply]] = sampler.sample(REQUESTS[:1], SamplingSettings(max_tokens=5, thinking=True))
    assert reply.text.startswith("<think>")
    assert reply.without_thoughts == ""


def test_no_requests_give_no_replies(sampler):
    assert sampler.sample([], SamplingSettings()) == []


def test_a_missing_model_is_explained(tmp_path):
    engine = EngineSettings(model=str(tmp_path / "absent"))
    with pytest.raises(UserError, match="Cannot load the model"), open_sampler(engine):
        pass
