import copy
import json
from dataclasses import replace

import pytest
from fake_server import FakeServer, completion, error
from support import compose_config

from assay.curate.model_judge import JudgeSettings, estimate, judge_identity, judge_items
from assay.curate.model_judge.settings import PASSES, PassSettings
from assay.curate.records import FLAGS, Assessment, Item
from assay.data.row import Row
from assay.errors import UserError
from assay.store import Store

SOUND = dict.fromkeys(FLAGS, True) | {"confidence": "high"}
PROOF = json.dumps(SOUND | {"is_verifiable_final_answer_task": False})


def item(problem="Find x.", solution="So x is 7.", source="7", rules="7", **assessment):
    row = Row(0, problem, solution, source, (source,) if source else ())
    return Item(row, problem, solution, assessment=Assessment(forms=[rules], **assessment))


def pass_of(call):
    if "is_coherent_solution" in call.prompt:
        return "validation"
    return "correction" if "</candidates>" in call.prompt else "extraction"


@pytest.fixture
def server():
    """Answers each pass with `server.says[pass]`."""
    with FakeServer(lambda call: server.says.get(pass_of(call), "7")) as server:
        server.says = {"validation": json.dumps(SOUND)}
        yield server


@pytest.fixture
def judge(server, tmp_path):
    def run(items, function=judge_items, extract=True, **changes):
        server.calls.clear()
        settings = JudgeSettings(name="server", base_url=server.url, model="m", **changes)
        return function(items, settings, Store(tmp_path / "store"), extract=extract)

    return run


def passes(server):
    return [pass_of(call) for call in server.calls]


def test_the_correction_has_the_last_word(server, judge):
    server.says |= {"extraction": "3\n4", "correction": "<think>3?</think>\n8"}
    items = [replace(item(source="source-only"), stated_answers=["stated 8"])]
    untouched = copy.deepcopy(items)
    [assessment] = judge(items).assessments
    raw = json.dumps(SOUND)
    assert assessment == Assessment("server", **SOUND, validation_raw=raw, forms=["8"])
    assert items == untouched
    assert server.calls[2].prompt.endswith("<candidates>\n3\n4\n</candidates>")
    assert ["response_format" in call.body for call in server.calls] == [True, False, False]
    for name, call in zip(PASSES, server.calls, strict=True):
        assert call.prompt.startswith(JudgeSettings().instructions(name))
        assert "stated 8" in call.prompt and "source-only" not in call.prompt


def test_with_thinking_the_schema_is_checked_but_not_enforced(server, judge):
    server.says["validation"] = f"<think>{PROOF}</think>{json.dumps(SOUND)}"
    [assessment] = judge([item()], validation=PassSettings(thinking=True)).assessments
    assert assessment.passes_validation and assessment.validation_raw == json.dumps(SOUND)
    assert "response_format" not in server.calls[0].body
    assert [call.body["max_tokens"] for call in server.calls] == [8192, 256, 256]


@pytest.mark.parametrize("name", PASSES)
@pytest.mark.parametrize(
    ("response", "reason"),
    [
        ("<think>7", "malformed"),
        (completion("7", finish_reason="length"), "truncated"),
        ("I cannot do that.", "refused"),
    ],
)
def test_a_bad_reply_is_retried_and_then_marked(server, judge, capsys, name, response, reason):
    server.says[name] = response
    [assessment] = judge([item()], attempts=2).assessments
    assert (assessment.failure, assessment.forms) == (f"{name}_{reason}", [])
    assert passes(server) == [*PASSES[: PASSES.index(name)], name, name]
    assert "judge.attempts=3" in capsys.readouterr().err


def test_a_row_that_the_server_fails_on_is_counted_as_unanswered(server, judge):
    server.respond = lambda call: error(500) if "Find x." in call.prompt else "here"
    outcome = judge([item()], max_retries=0)
    assert (outcome.assessments[0].failure, outcome.unanswered) == ("validation_server_error", 1)


@pytest.mark.parametrize(("reply", "failure"), [("NONE", None), ("7\n8", "contradictory_forms")])
def test_no_answer_is_exported_without_a_single_one(server, judge, reply, failure):
    server.says["correction"] = reply
    [assessment] = judge([item()]).assessments
    assert (assessment.forms, assessment.failure) == ([], failure)


def test_validation_alone_keeps_the_source_answer(server, judge):
    outcome = judge([item(source="9")], extract=False)
    assert (outcome.assessments[0].forms, passes(server)) == (["9"], ["validation"])
    assert [usage.name for usage in outcome.usage] == ["validation"]


def test_a_row_without_a_solution_is_judged_on_its_problem(server, judge):
    server.says["validation"] = json.dumps(SOUND | {"is_complete": False})
    [assessment] = judge([item(solution=None, source="9")]).assessments
    assert [getattr(assessment, flag) for flag in FLAGS] == [True, None, None, None]
    assert (assessment.forms, passes(server)) == (["9"], ["validation"])


@pytest.mark.parametrize(
    ("row", "says", "passes_run"),
    [
        (item(), {"validation": PROOF}, 1),
        (item(), {}, 2),
        (item(source="7.0"), {}, 2),
        (item(source="8"), {}, 3),
        (item(source=None), {}, 3),
        (item(rules="8"), {}, 3),
        (item(confidence="low"), {}, 3),
        (item(), {"extraction": "8"}, 3),
        (item(), {"extraction": "7\n8"}, 3),
        (item(), {"extraction": "NONE"}, 3),
    ],
)
def test_the_cascade_skips_only_what_is_settled(server, judge, row, says, passes_run):
    server.says |= says
    outcome = judge([row], cascade=True)
    assert passes(server) == list(PASSES[:passes_run])
    assert [usage.skipped for usage in outcome.usage] == [0] * passes_run + [1] * (3 - passes_run)
    assert outcome.assessments[0].forms == (["7"] if passes_run > 1 else [])
    judge([row])
    assert passes(server) == list(PASSES[passes_run:])


@pytest.mark.parametrize(
    ("name", "first_pass_then_says", "repeated"),
    [
        ("validation", "7", ["validation"]),
        ("correction", "7", ["correction"]),
        ("extraction", "7", ["extraction"]),
        ("extraction", "8", ["extraction", "correction"]),
    ],
)
def test_editing_a_prompt_repeats_only_what_depends_on_it(
    server, judge, tmp_path, name, first_pass_then_says, repeated
):
    judge([item()])
    prompt = tmp_path / "prompt.md"
    prompt.write_text(JudgeSettings().instructions(name) + " Be {careful}.")
    server.says["extraction"] = first_pass_then_says
    judge([item()], **{name: PassSettings(prompt=str(prompt))})
    assert passes(server) == repeated


def test_a_pass_can_go_to_another_server_with_another_key(server, judge, monkeypatch):
    monkeypatch.setenv("LARGE_KEY", "made-up")
    with FakeServer(lambda call: "8") as large:
        elsewhere = PassSettings(base_url=large.url, model="large", api_key_env="LARGE_KEY")
        outcome = judge([item()], correction=elsewhere)
    assert outcome.assessments[0].forms == ["8"]
    assert [usage.model for usage in outcome.usage] == ["m", "m", "large"]
    assert large.calls[0].headers["authorization"] == "Bearer made-up"
    assert all("made-up" not in call.headers["authorization"] for call in server.calls)


def test_slices_add_up_to_the_whole(server, judge, tmp_path):
    items = [item(problem=f"Find x{number}.") for number in range(6)]
    judge(items[0::2])
    judge(items[1::2])
    merged = judge(items)
    assert not server.calls
    (tmp_path / "store").rename(tmp_path / "sharded")
    assert judge(items) == merged


def test_a_dry_run_predicts_the_calls_and_makes_none(server, judge, tmp_path):
    items = [item("A"), item("B", source="8"), item("C", is_complete=False)]
    before = judge(items, estimate, cascade=True)
    assert [(one.calls, one.cached) for one in before] == [(3, 0), (2, 0), (1, 0)]
    assert before[0].max_completion_tokens == 3 * 256
    assert not server.calls and not (tmp_path / "store").exists()
    judge(items[:1], cascade=True)
    after = judge(items, estimate, cascade=True)
    assert [(one.calls, one.cached) for one in after] == [(2, 1), (1, 1), (1, 0)]
    # The test server counts 100 tokens for any prompt, and the estimate has learnt that.
    assert after[0].prompt_tokens == 200


def test_the_identity_follows_results_and_not_plumbing(tmp_path):
    base = JudgeSettings(name="server", base_url="http://127.0.0.1:1/v1", model="m")
    prompt = tmp_path / "prompt.md"
    prompt.write_text("Other words.")
    plumbing = {"base_url": "http://127.0.0.1:2/v1", "concurrency": 3, "tensor_parallel": 2}
    assert judge_identity(replace(base, **plumbing)) == judge_identity(base)
    changes = {"model": "n", "cascade": True, "thinking": True, "attempts": 1, "seed": 1}
    changes |= {"context_tokens": 999, "correction": PassSettings(prompt=str(prompt))}
    identities = [judge_identity(replace(base, **{key: changes[key]})) for key in changes]
    assert len({json.dumps(one) for one in [*identities, judge_identity(base)]}) == len(changes) + 1


def test_qwen3_is_the_recipe_and_one_pass_can_move_to_a_server():
    url = "http://127.0.0.1:1/v1"
    settings = compose_config("judge=qwen3", f"judge.correction.base_url={url}").judge
    assert [(settings.engine(name).backend, settings.engine(name).model) for name in PASSES] == [
        ("vllm", "Qwen/Qwen3-32B"),
        ("vllm", "Qwen/Qwen3-32B"),
        ("server", "Qwen/Qwen3-235B-A22B-Instruct-2507"),
    ]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("judge=server judge.model=m", "needs judge.base_url"),
        ("judge=server", "needs judge.model"),
        ("judge.model=m", "judge=rules uses no model"),
        ("judge=local judge.attempts=0", "judge.attempts"),
        ("judge=local judge.context_tokens=200", "leaves no room"),
        ("judge=local judge.extraction.prompt=absent.md", "judge.extraction.prompt=absent.md"),
        ("judge=local judge.correction.temperature=-1", "correction pass: temperature"),
    ],
)
def test_bad_settings_are_refused_before_any_work(overrides, message):
    with pytest.raises(UserError, match=message):
        compose_config(*overrides.split())
