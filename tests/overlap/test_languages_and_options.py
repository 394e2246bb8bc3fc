import pytest
from overlap_support import checked, fate

RU = (
    "Велосипедист проехал 36 км по шоссе и 14 км по просёлочной дороге, затратив на весь путь "
    "5 часов. Найдите наибольшую скорость велосипедиста, если на шоссе она на 5 км/ч больше."
)
RU_REWORDED = (
    "На весь путь у велосипедиста ушло пять часов: 14 км он ехал просёлочной дорогой, а ещё 36 км "
    "по шоссе, где его скорость была больше на 5 км/ч. Какова максимальная скорость?"
)
RU_POINTS = "В треугольнике АВС угол А равен 35°, а угол В равен 80°. Найдите угол С."
ZH = "商店运来苹果240千克，第一天卖出35千克，第二天卖出96千克，商店还剩下多少千克苹果？"
ZH_REWORDED = (
    "一家商店进了240千克苹果。第一天售出35千克，第二天又售出96千克。问剩下的苹果有多少千克？"
)
ZH_FUNCTION = "已知函数$f(x)=x^2-6x+11$，求$f(x)$在区间$[1,4]$上的最大值。"
STEM = "A tank holds 450 litres and loses 18 litres an hour. After how many hours is it empty?"
WHICH = "Which of the following numbers is prime?"
SETTING = "Let $f(x) = x^3 - 3x + 1$ for all real $x$. Then ( )"


def with_options(stem, *options):
    return "\n".join([stem, *(f"({chr(65 + n)}) {option}" for n, option in enumerate(options))])


SAME = [
    (RU, "Задача 7. " + RU.replace("ё", "е").replace("Найдите", "Определите")),
    (RU, RU.replace("наибольшую", "максимальную").replace("5 часов", "пять часов")),
    (RU, RU + " Ответ обоснуйте."),
    (RU_POINTS, r"В треугольнике $ABC$ угол $A$ равен $35^\circ$, а угол $B$ равен $80^\circ$. "
     "Чему равен угол $C$?"),
    (ZH, "例3 " + ZH.replace("，", ", ").replace("？", "?").replace("240", " ２４０ ")),
    (ZH, "12．（5分）" + ZH.replace("千克", "公斤").replace("35", "三十五")),
    (ZH_FUNCTION, "设函数 f(x)=x²-6x+11，则 f(x) 在区间 [1,4] 上的最大值是多少？"),
    (STEM, with_options(STEM, 20, 25, 30, 35)),
    (STEM, with_options(STEM, *range(20, 30))),
    (with_options(STEM, 20, 25), with_options(STEM, "25", "20")),
    (with_options(STEM, 20, 25, 30), STEM + r" $\text{(A)}\ 30 \text{(B)}\ 25 \text{(C)}\ 20$"),
    (with_options(WHICH, 21, 23, 25), with_options(WHICH, 25, 21, 23)),
    (ZH_FUNCTION, ZH_FUNCTION + "（  ）\nA. 2 B. 3 C. 6 D. 11"),
]  # fmt: skip
DIFFERENT = [
    (RU, RU.replace("наибольшую", "наименьшую")),
    (RU, RU.replace("больше", "меньше")),
    (RU, RU.replace("больше", "не больше")),
    (RU, RU.replace("36", "38")),
    (RU.replace("5 часов", "пять часов"), RU.replace("5 часов", "шесть часов")),
    (RU_POINTS, RU_POINTS.replace("угол С", "угол В")),
    ("Сколько ног у паука?", "Сколько ног у жука?"),
    (ZH, ZH.replace("96", "69")),
    (ZH, ZH.replace("第二天卖出", "第二天买入")),
    (ZH_FUNCTION, ZH_FUNCTION.replace("最大", "最小")),
    ("正五边形有多少条对角线？", "正六边形有多少条对角线？"),
    ("甲有12本，乙有7本，给乙3本后，甲有几本？", "甲有12本，乙有7本，给乙3本后，乙有几本？"),
    (with_options(WHICH, 21, 23, 25), with_options(WHICH, 21, 29, 25)),
    (with_options(STEM, 20, 25, 30), with_options(STEM.replace("18", "15"), 20, 25, 30)),
    (with_options("下列各数中最大的是", 1, 2, 3), with_options("下列各数中最大的是", 4, 5, 6)),
    (with_options("What is 7+8?", 15, 56, 1), with_options("What is 7-8?", 15, 56, 1)),
]  # fmt: skip


@pytest.mark.parametrize(("one", "other"), SAME)
def test_two_copies_match_whichever_is_the_benchmark(one, other):
    assert "duplicate" in map(fate, checked([(one, None), (other, None)], dedupe=True))
    for row, original in ((one, other), (other, one)):
        (item,) = checked([(row, None)], [(original, None)], reworded_benchmarks="ignore")
        assert fate(item) == "contaminated"


@pytest.mark.parametrize(("one", "other"), DIFFERENT)
def test_look_alikes_stay(one, other):
    rows = [(one, None), (other, None)]
    items = checked(rows, dedupe=True, reworded_duplicates="drop") + checked(rows[:1], rows[1:])
    assert [item.drop_reason for item in items] == [None] * 3


@pytest.mark.parametrize(
    ("original", "reworded", "answer"), [(RU, RU_REWORDED, "12"), (ZH, ZH_REWORDED, "109")]
)
def test_rewordings_in_other_languages(original, reworded, answer):
    benchmark = [(original, answer), (RU_POINTS, "65"), (ZH_FUNCTION, "6")]
    assert fate(checked([(reworded, answer)], benchmark)[0]) == "contaminated"


def test_statements_as_options_are_part_of_the_problem():
    one = with_options(SETTING, "$f(1) > 0$", "$f(2) > 0$", "$f(0) < 0$")
    other = with_options(SETTING, "f is odd", "f has three zeros", "f is increasing")
    assert list(map(fate, checked([(one, "B"), (other, "B")], dedupe=True))) == ["kept", "kept"]


@pytest.mark.parametrize(("letter", "is_disputed"), [("C", False), ("B", True)])
def test_copies_agree_by_the_content_of_an_option_and_not_its_letter(letter, is_disputed):
    rows = [(with_options(STEM, 20, 25, 30), "B"), (with_options(STEM, 30, 20, 25), letter)]
    kept, dropped = checked(rows, dedupe=True)
    assert (dropped.duplicate_of, kept.disputed) == (0, is_disputed)


def test_other_options_make_another_row_but_the_same_benchmark_problem():
    rows = [(with_options(STEM, 20, 25, 30), "B"), (with_options(STEM, 9, 8, "None of these"), "C")]
    assert list(map(fate, checked(rows, dedupe=True))) == ["kept", "kept"]
    assert fate(checked(rows[1:], rows[:1])[0]) == "contaminated"


def test_the_open_copy_is_kept():
    rows = [(with_options(STEM, 20, 25, 30), "B"), (STEM, "25")]
    dropped, kept = checked(rows, dedupe=True)
    assert (dropped.duplicate_of, kept.disputed) == (1, False)


def test_a_rewording_with_options_is_found_by_its_stem_and_the_content_of_its_answer():
    reworded = (
        "Each hour 18 litres leak from a tank of 450 litres. How many hours until it is empty?"
    )
    (item,) = checked([(with_options(reworded, 17, 25, 33, 41), "B")], [(STEM, "25")])
    assert fate(item) == "contaminated"


@pytest.mark.parametrize(
    "problem",
    [
        "A. Ivanov and B. Petrov share 12 apples evenly. How many does each get?",
        "A) 3 B) 4 C) 5",
        "A: I lie. B: So do I. Who tells the truth?",
        "(A) 3\n(B) 4",
        "A.B.",
    ],
)
def test_a_problem_may_open_with_what_looks_like_an_option(problem):
    items = checked([(problem, "6"), (problem, "6")], dedupe=True)
    assert [item.duplicate_of for item in items] == [None, 0]
