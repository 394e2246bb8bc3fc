import subprocess
import sys

import pytest

from assay.errors import UserError
from assay.llm import EngineSettings, Finish, Reply, SamplingSettings


def test_importing_loads_no_back_end():
    code = "import sys, assay.llm; print({'torch', 'transformers', 'openai'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        (" 4\n", "4"),
        ("<think>5?</think>\n\n4", "4"),
        ("5?</think>4", "4"),
        ("<think>5?</think>6<think>no</think>4", "4"),
        ("<think>so it is 5", ""),
        ("<think>5</think>", ""),
    ],
)
def test_thoughts_are_not_the_reply(text, reply):
    assert Reply(text, Finish.STOP).without_thoughts == reply


@pytest.mark.parametrize(
    ("kind", "key", "value"),
    [
        (EngineSettings, "backend", "llama"),
        (EngineSettings, "dtype", "int3"),
        (EngineSettings, "concurrency", 0),
        (EngineSettings, "max_retries", -1),
        (EngineSettings, "context_tokens", 0),
        (EngineSettings, "base_url", "localhost:8000"),
        (EngineSettings, "base_url", "http://localhost:port/v1"),
        (SamplingSettings, "n", 0),
        (SamplingSettings, "temperature", -1),
        (SamplingSettings, "top_p", 0),
    ],
)
def test_a_bad_setting_is_refused_by_name(kind, key, value):
    with pytest.raises(UserError, match=key):
        kind(**{key: value})


@pytest.mark.parametrize(
    "setting",
    [
        {"api_key_env": "sk-secret"},
        {"base_url": "http://me:secret@127.0.0.1/v1"},
        {"base_url": "http://127.0.0.1/v1?key=secret"},
    ],
)
def test_a_key_in_the_settings_is_refused_and_not_repeated(setting):
    with pytest.raises(UserError) as refusal:
        EngineSettings(**setting)
    assert "secret" not in str(refusal.value)
