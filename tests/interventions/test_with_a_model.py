from dataclasses import replace

import pytest
import yaml
from fake_server import FakeServer, completion
from support import ROOT

from assay.data.row import Row
from assay.errors import UserError
from assay.llm import EngineSettings
from assay.mix.interventions import InterventionSettings, intervene, intervention_key
from assay.mix.interventions.settings import WITH_A_MODEL
from assay.store import Store

ROW = Row(7, r"Ann has 60 pens and gets \frac{1}{2} as many more. How many?", "Add.", "90", ("90",))
HARDER = r"Ann has 5 dozen pens and gets \frac{1}{2} as many again. How many pens has she then?"
SOLVED = r"Five dozen is 60, so \boxed{90}."


def model(rewrite=f"<problem>{HARDER}</problem>", leak="SAFE", solution=SOLVED, control=SOLVED):
    """Replies to each of the prompts as told."""

    def respond(call):
        if "LEAKED" in call.prompt:
            return leak
        if call.prompt.startswith("Solve"):
            return control if ROW.problem in call.prompt else solution
        return rewrite

    return FakeServer(respond)


def settings_for(url, name="multi_hop", **settings):
    engine = EngineSettings(backend="server", model="any", base_url=url)
    return InterventionSettings(name, engine, **settings)


@pytest.fixture
def apply(tmp_path):
    def run(server, rows=(ROW,), **settings):
        return intervene(rows, settings_for(server.url, **settings), Store(tmp_path / "store"))

    return run


@pytest.mark.parametrize("name", [name for name in WITH_A_MODEL if name != "open_ended"])
def test_a_checked_rewrite_replaces_the_problem_and_its_solution(apply, name):
    with model(solution=f"<think>Hmm.</think>{SOLVED}") as server:
        result = apply(server, name=name)
    assert result.rows == [replace(ROW, problem=HARDER, solution=SOLVED)]
    assert result.counts == {"rewritten": 1}
    rewriting, _, solving = (call.prompt for call in server.calls)
    assert ROW.problem in rewriting
    assert HARDER in solving and "90" not in solving


@pytest.mark.parametrize(
    ("replies", "reason"),
    [
        ({"rewrite": "Here is a harder one."}, "malformed"),
        ({"rewrite": completion("<problem>Ann has", "length")}, "truncated"),
        ({"rewrite": "IMPOSSIBLE"}, "declined"),
        ({"rewrite": f"<problem>\n{ROW.problem}\n</problem>"}, "unchanged"),
        ({"rewrite": f"<problem>{HARDER} Hint: 90.</problem>"}, "answer_leaked"),
        ({"leak": "It is not SAFE, so: LEAKED"}, "answer_leaked"),
        ({"leak": "Perhaps."}, "check_failed"),
        ({"solution": completion("Five dozen", "length")}, "check_failed"),
        ({"solution": r"\boxed{91}"}, "answer_changed"),
        ({"solution": r"\boxed{\text{ill-posed}}"}, "answer_changed"),
        ({"solution": r"\boxed{91}", "control": r"\boxed{91}"}, "too_hard_to_check"),
    ],
)
def test_a_rejected_row_stays_as_it_was_and_is_counted(apply, replies, reason):
    with model(**replies) as server:
        result = apply(server)
    assert (result.rows, result.counts) == ([ROW], {"rewritten": 0, reason: 1})


def test_rows_keep_their_places_and_a_second_run_asks_nothing(apply):
    rows = [replace(ROW, problem_id=1, answers=()), ROW, replace(ROW, answers=("45",)), ROW]
    with model() as server:
        result = apply(server, rows)
        asked = len(server.calls)
        assert apply(server, rows) == result
        assert len(server.calls) == asked
    assert [row.problem == HARDER for row in result.rows] == [False, True, False, True]
    assert result.counts == {"rewritten": 2, "no_answer": 1, "too_hard_to_check": 1}


@pytest.mark.parametrize(
    ("rewrite", "outcome", "answers"),
    [
        ("Find the least multiple of 45 above 50.", "rewritten", ("90",)),
        ("Pick the multiple of 45. (A) 80 (B) 90 (C) 100", "options_remain", ("B",)),
        ("Is 90 a multiple of 45? Name it.", "answer_leaked", ("B",)),
    ],
)
def test_a_model_opens_a_question_that_leans_on_its_options(apply, rewrite, outcome, answers):
    row = Row(0, "Which of these is a multiple of 45? (A) 80 (B) 90 (C) 100", answers=("B",))
    with model(rewrite=f"<problem>{rewrite}</problem>") as server:
        result = apply(server, [row], name="open_ended")
    assert result.counts[outcome] == 1
    assert (result.rows[0].answers, result.rows[0].solution) == (answers, None)


def test_a_users_prompt_replaces_ours(apply, tmp_path):
    (tmp_path / "multi_hop.txt").write_text(r"Twist \frac{{a}^2}{b}: {{ problem }}")
    with model() as server:
        assert apply(server, prompts=str(tmp_path)).counts == {"rewritten": 1}
    assert server.calls[0].prompt == r"Twist \frac{{a}^2}{b}: " + ROW.problem


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("multi_hop.txt", "Twist it.", "must contain {{ problem }}"),
        ("check_solve.txt", "{{ problem }} gives {{ answer }}", "only problem, not answer"),
        ("multihop.txt", "{{ problem }}", "holds none of"),
    ],
)
def test_a_prompt_that_cannot_work_is_refused(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(UserError, match=message):
        intervention_key(settings_for(None, prompts=str(tmp_path)))


def test_the_key_follows_prompts_model_and_sampling_but_not_the_address(tmp_path):
    plain = settings_for("http://127.0.0.1:1/v1")
    (tmp_path / "check_leak.txt").write_text("{{ problem }} SAFE?")
    others = [
        replace(plain, prompts=str(tmp_path)),
        replace(plain, engine=replace(plain.engine, model="other")),
        replace(plain, sampling=replace(plain.sampling, seed=1)),
        replace(plain, attempts=5),
        replace(plain, name="constraints"),
    ]
    assert all(intervention_key(other) != intervention_key(plain) for other in others)
    assert intervention_key(settings_for("http://127.0.0.1:2/v1")) == intervention_key(plain)


def test_every_intervention_has_its_config_file():
    files = (ROOT / "conf" / "intervention").glob("*.yaml")
    names = {path.stem: yaml.safe_load(path.read_text())["name"] for path in files}
    assert names == {name: name for name in ("none", *WITH_A_MODEL)}
