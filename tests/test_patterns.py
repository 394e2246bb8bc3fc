"""What must hold of every regular expression in the source."""

import gc
import importlib
import pkgutil
import random
import re
from re import _constants as op
from re import _parser

import pytest
from curate.noise import FRAGMENTS
from support import ROOT

from assay.curate.rules import DROPS, STRIPS
from assay.curate.text.patterns import _LatePattern, _SkippingPattern, verbose
from assay.verify.parse import notation, numerals
from assay.verify.parse.rewrites import rewritten

WITH_PATTERNS = ("assay.verify", "assay.curate", "assay.data", "assay.evaluate.scores")


def patterns_in(value):
    if isinstance(value, re.Pattern):
        yield value.pattern, value.flags
    elif isinstance(value, list | tuple | dict):
        for each in value.values() if isinstance(value, dict) else value:
            yield from patterns_in(each)


@pytest.fixture(scope="module")
def patterns():
    found = set()
    for package in map(importlib.import_module, WITH_PATTERNS):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            values = vars(importlib.import_module(module.name))
            found.update(patterns_in([v for k, v in values.items() if not k.startswith("__")]))
    late = [each for each in gc.get_objects() if issubclass(type(each), _LatePattern)]
    return found | {(each.pattern, re.VERBOSE) for each in late}


def nodes(tree):
    for each in tree if isinstance(tree, list | tuple | _parser.SubPattern) else ():
        yield each
        yield from nodes(each)


def is_safe_to_repeat(body):
    if len(body) != 1:
        return False
    [(kind, content)] = body
    if kind is not op.BRANCH:
        return kind in (op.IN, op.ANY, op.LITERAL, op.NOT_LITERAL)
    return repr(content[1][-1]) == repr(_parser.parse("(?!)"))


def unsafe_repeats(pattern, flags=0):
    found = (node for node in nodes(_parser.parse(pattern, flags)) if type(node) is tuple)
    repeats = [node[1][2] for node in found if node and node[0] is op.POSSESSIVE_REPEAT]
    return [body for body in repeats if not is_safe_to_repeat(body)]


@pytest.mark.parametrize(
    ("pattern", "is_safe"),
    [
        ("[ab]*+", True),
        ("(?:ab?c|(?!))*+", True),
        ("(?:ab?c)*+", False),
        ("x(y|(?:a|bc)++)", False),
    ],
)
def test_the_check_tells_safe_repeats_from_others(pattern, is_safe):
    assert (not unsafe_repeats(pattern)) == is_safe


def test_a_possessive_group_ends_with_the_branch_that_old_pythons_need(patterns):
    """Before 3.11.5, `(?:ab?c)*+` keeps what its failed last turn read. `|(?!)` undoes that."""
    assert len(patterns) > 500
    assert [pattern for pattern, flags in patterns if unsafe_repeats(pattern, flags)] == []


def spans(pattern, text, start):
    return [match.span() for match in pattern.finditer(text, start)]


def test_skipping_to_an_opening_character_misses_no_match(patterns):
    examples = [text for rule in STRIPS for text in rule.strips + rule.keeps]
    examples += [text for rule in DROPS for text in rule.drops + rule.keeps]
    examples += ["故填 3", "Ответ: 3", "fill in: 3", "#### 3", "\\textbf{(A)} 3 b) 4\nC 5 (d)"]
    pieces = [text.replace("⟦", "").replace("⟧", "") for text in (*examples, *FRAGMENTS)]
    rng = random.Random(0)
    texts = pieces + [rng.choice(" \n").join(rng.sample(pieces, 3)) for _ in range(1500)]
    skipping = [each for each in gc.get_objects() if type(each) is _SkippingPattern]
    assert len(skipping) > 5
    for fast in skipping:
        plain = verbose(fast.pattern)
        found = [spans(plain, text, len(text) % 3) for text in texts]
        assert any(found), fast.pattern
        assert [spans(fast, text, len(text) % 3) for text in texts] == found, fast.pattern


def test_a_clue_never_hides_a_rewrite(monkeypatch):
    applied = set()

    def checked(text, table):
        for rewrite in table:
            before, text = text, rewrite.pattern.sub(rewrite.replacement, text)
            assert rewritten(before, [rewrite]) == text
            applied.add(text != before and rewrite.pattern)
        return text

    monkeypatch.setattr(notation, "rewritten", checked)
    monkeypatch.setattr(numerals, "rewritten", checked)
    for table in (ROOT / "tests/verify/pairs").glob("*.txt"):
        for answer in re.split(" == | <> |\n", table.read_text(encoding="utf-8")):
            notation.normalise.__wrapped__(answer)
    tables = (*notation._BEFORE_COMMANDS, *notation._AFTER_COMMANDS, *numerals._REWRITES)
    untried = {each.pattern for each in tables if each.clue != each.pattern} - applied
    assert not untried, "Add a pair that needs each of these."
