import json

import pytest

from assay.curate.model_judge.replies import read_candidates, read_final_forms, read_validation
from assay.curate.records import FLAGS
from assay.llm import BadReply

VERDICT = dict.fromkeys(FLAGS, True) | {"is_complete": False, "confidence": "medium"}


@pytest.mark.parametrize("layout", ["{}", "```json\n{}\n```"])
def test_a_verdict_is_read(layout):
    assert read_validation(layout.format(json.dumps(VERDICT))).model_dump() == VERDICT


@pytest.mark.parametrize(
    "reply",
    [
        "",
        "[]",
        json.dumps(VERDICT)[:-1],
        json.dumps(VERDICT) * 2,
        json.dumps(VERDICT | {"is_complete": "false"}),
        json.dumps(VERDICT | {"is_complete": 1}),
        json.dumps(VERDICT | {"confidence": "certain"}),
        json.dumps({"confidence": "high"}),
    ],
)
def test_a_doubtful_verdict_is_refused(reply):
    with pytest.raises(BadReply, match="malformed"):
        read_validation(reply)


@pytest.mark.parametrize(
    "form",
    [
        *(
            "-5",
            "1.5",
            "5!",
            "<",
            r"\frac{1}{2}",
            r"\{1, 3\}",
            "(2, 3]",
            "1, 2, 3, ...",
            "x<a, b>2",
        ),
        *("$1$ or $2$", r"5\$", "no solutions", "Wednesday", r"\left\{x=1\right.", "2:3", "2*3"),
    ],
)
def test_a_form_is_kept_as_written(form):
    assert read_candidates(form) == [form]


@pytest.mark.parametrize(
    ("reply", "forms"),
    [
        ("NONE", []),
        ("None.", []),
        ("B\r\n\n12\nB", ["B", "12"]),
        (r"$\boxed{\frac{1}{2}}$.", [r"\frac{1}{2}"]),
        (r"**Final answer:** \(7\)", ["7"]),
        ("The answer is 7.", ["7"]),
        ("```\n7\n```", ["7"]),
    ],
)
def test_wrapping_comes_off(reply, forms):
    assert read_candidates(reply) == forms


@pytest.mark.parametrize(
    "reply",
    [
        *("", "1\n2\n3\n4", "7\nNONE", "NONE, it is a proof", "- 5", "1. 5\n2. five", "9" * 501),
        *("Here are the forms:\n7", "\x0crac{1}{2}", '{"answer": 7}', "<html>7</html>", "???"),
    ],
)
def test_anything_else_is_malformed(reply):
    with pytest.raises(BadReply, match="malformed"):
        read_candidates(reply)


@pytest.mark.parametrize("read", [read_validation, read_candidates])
def test_a_refusal_is_named(read):
    with pytest.raises(BadReply, match="refused"):
        read("I'm sorry, I can't help with that.")


def test_the_last_pass_keeps_only_what_can_be_graded():
    assert read_final_forms("\\frac{1}{\n7") == ["7"]
    with pytest.raises(BadReply, match="ungradable"):
        read_final_forms("\\frac{1}{")
