"""What must hold of every regular expression in the source."""

import gc
import importlib
import pkgutil
import re
from re import _constants as op
from re import _parser

import pytest

from assay.curate.text.patterns import _LatePattern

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
    """Before 3.11.5, `(?:ab?c)*+` keeps what its last, failed turn had read. `|(?!)` undoes that."""
    assert len(patterns) > 500
    assert [pattern for pattern, flags in patterns if unsafe_repeats(pattern, flags)] == []
