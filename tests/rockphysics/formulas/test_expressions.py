import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lithocube import LithocubeError
from lithocube.project.model import Project
from lithocube.rockphysics.catalogue import Catalogue
from lithocube.rockphysics.formulas.formula import Formula
from lithocube.rockphysics.formulas.tokens import FormulaError
from lithocube.rockphysics.program import Conversion, Program
from lithocube.rockphysics.units import AS_IN_FILE

_RANDOM = np.random.default_rng(0)
A = np.r_[_RANDOM.uniform(0.1, 4, 200), _RANDOM.normal(0, 3, 200), 0, 0, 0, -2, -2, -2, 1]
B = np.r_[_RANDOM.uniform(0.1, 3, 200), _RANDOM.normal(0, 3, 200), 0, 2, -1, 3, -2, 0.5, 0]
NUMPY = {"sqrt": np.sqrt, "log": np.log, "exp": np.exp, "min": np.minimum, "max": np.maximum}


def in_wells(expression, a=A, b=B):
    catalogue = Catalogue(formulas=(Formula("f", expression),))
    return catalogue.derive(["f"], {"a": a, "b": b})["f"]


def compiled(expression, a=A, b=B):
    catalogue = Catalogue(formulas=(Formula("f", f"({expression}) + 0 * a"),))
    plan = catalogue.plan(["f"], ["a", "b"])
    program = Program(plan, ["f"], dict.fromkeys("ab", Conversion(AS_IN_FILE)))
    outputs = np.empty((1, a.size))
    program.run(np.array([{"a": a, "b": b}[name] for name in program.sources]), outputs)
    return outputs[0]


@pytest.mark.parametrize(
    "expression",
    [
        *("-a**2", "2**a**2", "a**-2", "2**-a", "a - b - 1", "a / b / 2", "a - b * 2", "--a + +b"),
        *("a**b", "a**1.7", "a**0.5", "a**7", "(-2)**3 * a", "1e-2 * a + .5 + 5.", "-2**2 + 0*a"),
        *(
            "sqrt(a)",
            "log(a)",
            "exp(a * 20)",
            "abs(a)",
            "min(a, b)",
            "max(a, 1.5)",
            "log(a*1e-200)",
        ),
    ],
)
def test_a_formula_means_what_python_and_numpy_mean(expression):
    with np.errstate(all="ignore"):
        expected = eval(expression, {"a": A, "b": B, **NUMPY})
    expected = np.where(np.abs(expected) < 1e30, expected, np.nan)
    np.testing.assert_allclose(in_wells(expression), expected, rtol=1e-14)


def _larger(inner):
    pairs = st.sampled_from(["({}+{})", "({}-{})", "{}*{}", "{}/{}", "{}**{}", "min({},{})"])
    singles = st.sampled_from(["sqrt({})", "log({})", "exp({})", "abs({})", "-{}", "max({},1,b)"])
    return st.builds(str.format, pairs | singles, inner, inner)


@settings(max_examples=40)
@given(st.recursive(st.sampled_from(["a", "b", "a", "2", "0.3", "0"]), _larger, max_leaves=6))
def test_compiled_code_gives_the_same_values_to_the_last_bit(expression):
    np.testing.assert_array_equal(compiled(expression), in_wells(expression))


@pytest.mark.parametrize("way", [in_wells, compiled])
def test_no_data_and_infinities_never_become_values(way):
    gaps = np.array([np.nan, np.inf, 1e30])
    for expression in ("min(b, 1)", "min(1, b)", "max(b, 1)", "max(1, b)", "b**0", "1**b", "0**b"):
        assert np.isnan(way(expression, np.ones(3), gaps)).all(), expression
    for expression in ("1 / (a / b)", "min(a / b, 1)", "exp(-a / b)", "log(b)", "exp(800 * a)"):
        assert np.isnan(way(expression, np.ones(3), np.zeros(3))).all(), expression


def test_names_may_be_keywords_capitals_quoted_or_pasted_from_a_paper():
    formula = Formula(
        "f", 'is × lambda \N{MINUS SIGN} Vp + "VP" + "Near stack" + stack_12.5 + NPHI'
    )
    assert formula.inputs == ("is", "lambda", "vp", "VP", "Near stack", "stack_12.5", "NPHI")


@pytest.mark.parametrize(
    ("expression", "character", "words"),
    [
        ("", 1, "missing at the end"),
        ("ip + * is", 6, "missing before '*'"),
        ("2 ip", 3, "operator is missing"),
        ("ip^2", 3, "ip**2"),
        ("ip²", 3, "ip**2"),
        ("2,3 * is", 2, "point for decimals"),
        ("3 * (ip + is", 5, "never closed"),
        ("ip)", 3, "closes nothing"),
        ("sin(ip)", 1, "not a function"),
        ("sqrt(ip, is)", 8, "one value"),
        ("1 + max(ip)", 5, "two or more"),
        ("1e999", 1, "too large"),
        ("ip.real", 3, "no meaning"),
        ("__import__('os')", 12, "no meaning"),
        ("(" * 400 + "ip" + ")" * 400, 52, "nested"),
        ("-" * 900 + "ip", 52, "nested"),
        ("ip+" * 10**5, 1001, "longer"),
    ],
    ids=lambda value: str(value)[:16],
)
def test_a_fault_is_pointed_at(expression, character, words):
    with pytest.raises(FormulaError, match=f"Formula 'f', at character {character}:") as caught:
        Formula("f", expression)
    *_, shown, marks = str(caught.value).split("\n")
    assert words in str(caught.value)
    assert len(str(caught.value)) < 400
    assert shown[marks.index("^") :][:1] == expression[character - 1 : character]


@given(st.text('ab12.e+-*/(), "min²', max_size=12))
def test_any_text_is_a_formula_or_is_refused(expression):
    try:
        in_wells(expression)
    except LithocubeError as error:
        assert "at character" in str(error)


@pytest.mark.parametrize(
    ("formulas", "words"),
    [
        ([("f", "1 + f")], "'f', at character 5: It uses itself"),
        ([("e", "f"), ("f", "ip * g"), ("g", "h"), ("h", "f")], "'f', at character 6: 'g' is made"),
        ([("f", "ip"), ("F", "is")], "Another formula"),
        ([("IP", "2")], "built-in attribute"),
        ([("log", "2")], "function"),
        ([(" ", "2")], "no name"),
        ([("f", "1+" * 400 + "1"), ("g", "1+" * 400 + "f")], "more than 1000 terms"),
    ],
)
def test_circles_and_clashes_are_refused(formulas, words):
    with pytest.raises(FormulaError, match=words):
        Project(formulas=tuple(Formula(*pair) for pair in formulas))
