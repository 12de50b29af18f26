"""Success on average, with one-sided error and with zero error."""

import random
from math import asin, sin, sqrt

import numpy as np
import pytest

import qqtui
from qqtui import BooleanFunction, InputError, LimitError, parse
from qqtui.quantum.sdp.error_kinds.kinds import error_kind
from qqtui.quantum.sdp.error_kinds.programs import ErrorProgram
from qqtui.quantum.sdp.optimum import solve_sdp

KINDS = ("worst", "average", "zero", "one-sided:1", "one-sided:0")
# From a separate program in CVXPY, good to about 2e-6.
REFERENCE = {
    ("or:3", 1): (0.8, 0.875, 0, 0.75, 0),
    ("or:3", 2): (0.98, 0.982143, 0, 0.979592, 0),
    ("exact:4:2", 1): (0.571429, 0.625, 0, 0, 0.25),
    ("maj:5", 2): (0.727273, 0.8125, 0, 0, 0),
    ("sym:01***", 1): (0.816921, 0.84, 0.111111, 0.75, 0.111111),
    ("id:4:863", 2): (0.986043, 0.987527, 0.827928, 0.936522, 0.936522),
    ("id:4:5865", 2): (0.953527, 0.960410, 0.25, 0.25, 0.25),
    ("table:0*1*2110", 1): (0.853553, 0.870797, 0, 0.853553, 0),
}


def success(function, queries, error, prior=None, **how):
    function = parse(function) if isinstance(function, str) else function
    kind = error_kind(function, error, prior)
    found = solve_sdp(function, queries, kind=kind, **how)
    assert (found.status, found.standing, found.error_kind) == ("optimal", "numerical", kind.text)
    return found.success


def unreduced(function, queries, error, prior=None):
    """The program from its definition, on monomials, with no symmetry and none of our code."""
    import cvxpy as cp
    from scipy.linalg import null_space, orth

    signs = np.column_stack([np.ones(function.size), 1 - 2.0 * function.bits]).T
    outputs = np.array([str(z) for _, z in function.items()])
    basis, gram, constraints = orth(np.ones((function.size, 1))), np.ones((function.size,) * 2), []

    def on(columns):
        if not columns.shape[1]:
            return cp.Constant(np.zeros((function.size,) * 2))
        return columns @ cp.Variable((columns.shape[1],) * 2, PSD=True) @ columns.T

    def conserve(parts):
        gap = basis.T @ (sum(parts) - gram) @ basis
        constraints.append(gap[np.triu_indices(basis.shape[1])] == 0)

    for _ in range(queries):
        conserve(parts := [on(basis) for _ in signs])
        gram = sum(cp.multiply(np.outer(s, s), part) for s, part in zip(signs, parts, strict=True))
        basis = orth(np.hstack([s[:, None] * basis for s in signs]))
    answers = {
        z: on(basis @ null_space(basis[outputs != z], 1e-9))
        if error in ("zero", f"one-sided:{z}")
        else on(basis)
        for z in sorted(set(outputs))
    }
    conserve([*answers.values(), *[on(basis)] * (error == "zero")])
    right = cp.hstack([answers[z][k, k] for k, z in enumerate(outputs)])
    weights = np.array([prior.get(x, 0) if prior else 1 for x in function.inputs], dtype=float)
    aim = right @ weights / weights.sum() if error == "average" else cp.min(right)
    nonempty = [each for each in constraints if each.size]
    return cp.Problem(cp.Maximize(aim), nonempty).solve("CLARABEL")


@pytest.mark.parametrize(("text", "queries"), REFERENCE)
def test_each_kind_of_error_has_its_reference_value(text, queries):
    for formulation in ("auto", "fourier"):
        found = [success(text, queries, kind, formulation=formulation) for kind in KINDS]
        assert found == pytest.approx(REFERENCE[text, queries], abs=3e-6)


def test_search_under_a_falling_prior_has_its_reference_value():
    prior = {1 << k: k + 1 for k in range(8)}
    assert success("search:8", 1, "average", prior) == pytest.approx(0.844585, abs=3e-6)


def test_search_on_average_is_as_good_as_grovers_algorithm():
    assert success("search:32", 2, "average") == pytest.approx(sin(5 * asin(sqrt(1 / 32))) ** 2)


def test_interrogation_on_average_is_as_good_as_van_dams_algorithm():
    assert success("identity:5", 2, "average") == pytest.approx((1 + 5 + 10) / 32, abs=1e-6)


def test_with_no_query_the_best_average_is_the_likeliest_output():
    assert success("or:3", 0, "average") == pytest.approx(7 / 8, abs=1e-6)
    assert success("or:3", 0, "average", {"000": 3, "101": 1}) == pytest.approx(3 / 4, abs=1e-6)
    assert success("or:3", 0, "zero") == success("or:3", 0, "one-sided:1") == 0


@pytest.mark.parametrize(
    "seed", [0, 2, *(pytest.param(k, marks=pytest.mark.long) for k in (1, *range(3, 8)))]
)
def test_each_kind_agrees_with_the_unreduced_program_on_a_random_promise(seed):
    draw = random.Random(seed)
    names = [(0, 1), (0, 1, 2), ("no", "yes", 17)][seed % 3]
    inputs = draw.sample(range(16), 7)
    function = BooleanFunction.from_inputs(
        4, {x: names[k % len(names)] for k, x in enumerate(inputs)}
    )
    for kind in ("average", "zero", *(f"one-sided:{z}" for z in names)):
        assert success(function, 1, kind) == pytest.approx(unreduced(function, 1, kind), abs=2e-6)


@pytest.mark.parametrize(
    ("text", "queries", "weight"),
    [
        ("maj:3", 1, lambda x: 1 + x.bit_count()),  # keeps permutations, and not the complement
        ("maj:3", 1, lambda x: 1 if x in (0, 7) else 3),  # keeps both
        ("exact:4:2", 1, lambda x: 1 + (x.bit_count() == 2)),
        ("exact:4:2", 1, lambda x: 1 + 4 * (x >> 3)),  # keeps the permutations that fix x1
        ("or:3", 1, lambda x: 5 * (x == 0) + (x.bit_count() == 1)),  # leaves inputs out
        ("ordered:8", 1, lambda x: 1 + x.bit_count() % 2),  # keeps shifts that move the null query
    ],
)
def test_a_prior_that_breaks_some_symmetries_agrees_with_the_unreduced_program(
    text, queries, weight
):
    function = parse(text)
    prior = {x: weight(x) for x in function.inputs}
    expected = unreduced(function, queries, "average", prior)
    assert success(function, queries, "average", prior) == pytest.approx(expected, abs=2e-6)


@pytest.mark.parametrize(
    ("text", "queries"),
    [
        ("sym:0**1**0", 1),
        ("sym:01*2*10", 2),
        ("sym:*0**1*", 1),
        pytest.param("sym:0*0*1*1", 2, marks=pytest.mark.long),
        pytest.param("maj:5", 3, marks=pytest.mark.long),
    ],
)
def test_the_block_form_agrees_with_the_fourier_form_for_each_kind(text, queries):
    for kind in KINDS[1:]:
        expected = success(text, queries, kind, formulation="fourier")
        assert success(text, queries, kind) == pytest.approx(expected, abs=1e-6)


def test_one_sided_error_follows_its_answer_through_negation_and_unused_bits():
    assert success("~(x1 | ~x3 | x4)", 1, "one-sided:0") == pytest.approx(0.75, abs=1e-6)
    assert success("~(x1 | ~x3 | x4)", 1, "one-sided:1") == 0
    labelled = BooleanFunction.from_inputs(3, {x: "any" if x != 5 else "none" for x in range(8)})
    assert success(labelled, 1, "one-sided:any") == pytest.approx(0.75, abs=1e-6)
    assert success(labelled, 1, "one-sided:none") == 0


@pytest.mark.long
def test_a_polynomial_that_nearly_vanishes_on_many_bits_is_not_taken_for_one_that_does():
    """No polynomial of degree 20 vanishes on 31 weights. One of degree 20 vanishes on 20."""
    assert success("maj:61", 20, "one-sided:1") == 0
    wide = ErrorProgram(parse("th:200:20"), 20, error_kind(parse("or:2"), "one-sided:1"))
    (block,) = (each for each in wide.form.program().sizes if each == (20, 1, 0))
    assert np.linalg.norm(wide.form.never_wrong(block), axis=0) == pytest.approx([1], abs=1e-12)


def test_the_program_is_reduced_by_just_the_symmetries_that_keep_the_prior_or_the_answer():
    function = parse("search:6")

    def order(error, prior=None):
        return ErrorProgram(function, 1, error_kind(function, error, prior)).form.group.order

    assert order("zero") == order("average") == 720
    assert order(f"one-sided:{function.outputs[0]}") == 120
    assert order("average", {1 << k: 1 + (k < 2) for k in range(6)}) == 2 * 24


def test_too_few_queries_for_parity_do_no_better_on_average_than_a_coin():
    assert success("parity:40", 6, "average") == pytest.approx(0.5, abs=1e-6)


@pytest.mark.parametrize("text", ["simon:2", "collision:4:4", "identity:3 via or"])
def test_the_kinds_of_error_are_in_order_for_another_oracle(text):
    z = parse(text).outputs[0]
    found = [success(text, 1, kind) for kind in ("zero", f"one-sided:{z}", "worst", "average")]
    assert (np.diff(found) > -1e-6).all() and 0.6 < found[-1] < 1


def test_a_prior_for_another_oracle_names_the_inputs_as_they_were_asked(tmp_path):
    (path := tmp_path / "prior.csv").write_text("x1,x2,weight\n0,0,3\n0,2,1\n")
    assert success("distinct:2:3", 0, "average", path) == pytest.approx(3 / 4, abs=1e-6)


@pytest.mark.parametrize(
    "content",
    [
        "input,weight\n00,3\n10,1\n",
        "# a comment\n00 0.75\n\n10\t1/4  # another\n11 0\n",
        '"x1";"x2";"p"\r\n0;0;3e300\r\n1;0;1e300\r\n',
        '{"00": 3, "10": 1}',
    ],
)
def test_a_prior_is_read_from_each_kind_of_file(tmp_path, content):
    (path := tmp_path / "prior").write_text(content)
    prior = error_kind(parse("or:2"), "average", path).prior
    assert prior.on(parse("or:2")) == pytest.approx({0: 0.75, 2: 0.25})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "gives no input a positive weight"),
        ("00,0\n01,0", "gives no input a positive weight"),
        ("00,1\n01,-1", "line 2: a weight is a number from 0 up"),
        ("00,nan", "a weight is a number"),
        ("00,1e999", "a weight is a number"),
        ("00,1/0", "a weight is a number"),
        ("00,", "a weight is a number"),
        ("00,1\n00,2", "line 2: the input '00' is given twice"),
        ("000,1", "line 1: .*2 bits"),
        ("11,1", "'11', which is outside the promise"),
        ("0.5\n0.5", "a row is an input and its weight"),
        ("01;0,5", "in one column, or in one for each bit"),
        ("x2,x1,weight\n0,1,1", "the columns must be the bits from x1 on"),
        ("weight,x1,x2\n1,0,1", "the columns must be the bits from x1 on"),
        ('{"00": true}', "a weight is a number"),
    ],
)
def test_a_bad_prior_is_refused_with_its_cause(tmp_path, content, message):
    (path := tmp_path / "prior.csv").write_text(content)
    with pytest.raises(InputError, match=message):
        error_kind(parse("sym:01*"), "average", path)


@pytest.mark.parametrize(
    ("error", "how", "message"),
    [
        ("mean", {}, "worst, average, one-sided:Z and zero"),
        ("zero:1", {}, "worst, average, one-sided:Z and zero"),
        ("one-sided", {}, "say which answer is never wrong"),
        ("one-sided:2", {}, "'2' is not an output of or:3, which has 0, 1"),
        ("zero", {"prior": {0: 1}}, "a prior is for --error average"),
        ("average", {"prior": [1, 2]}, "a file, or a mapping"),
        ("zero", {"solver": "first-order"}, "is for the worst case"),
        ("zero", {"formulation": "paper"}, "is for the worst case"),
        ("average", {"prior": {x: x + 1 for x in range(8)}, "formulation": "blocks"}, "weight"),
    ],
)
def test_a_kind_of_error_that_cannot_be_solved_is_refused_with_its_cause(error, how, message):
    with pytest.raises(InputError, match=message):
        success("or:3", 1, error, **how)


def test_a_prior_weighs_the_same_inputs_under_every_oracle():
    prior = error_kind(parse("maj:3"), "average", {"011": 3, "001": 1}).prior
    for problem in map(parse, ("maj:3", "maj:3 via or", "maj:3 via parallel:2")):
        assert {problem.input_text(x): p for x, p in prior.on(problem).items()} == pytest.approx(
            {"011": 0.75, "001": 0.25}
        )
        assert qqtui.solve(problem, 0, error="average", prior=prior).success == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("table:0110**** via parity", "table:****0110 via parity"),
        ("letters:a:0 1 2:0=0,1=1,2=1", "letters:a:p q r:p=0,q=1,r=1"),
    ],
)
def test_a_prior_does_not_fit_other_inputs_that_have_the_same_translation(first, second):
    first, second = parse(first), parse(second)
    assert first.inputs == second.inputs
    kind = error_kind(first, "average", dict.fromkeys(first.inputs, 1))
    with pytest.raises(InputError, match="is for other inputs"):
        kind.require_fits(second)


def test_inputs_that_no_question_tells_apart_add_their_weights():
    problem = qqtui.with_oracle("maj:3", {"weight": lambda x: sum(x)})
    prior = {"001": 2, "010": 2, "111": 3}
    assert qqtui.solve(problem, 0, error="average", prior=prior).success == pytest.approx(4 / 7)


def test_a_prior_on_letters_is_refused_if_its_header_reorders_them(tmp_path):
    (path := tmp_path / "prior.csv").write_text("b,a,weight\n0,2,1\n")
    with pytest.raises(InputError, match="the columns must be 'a b', and then the weight"):
        error_kind(parse("letters:a b:0 2:0 2=0,2 0=1"), "average", path)


def test_another_kind_of_error_is_refused_past_the_memory_limit():
    table = "table:" + format(random.Random(9).getrandbits(512), "0512b")
    with pytest.raises(LimitError, match="GiB"):
        success(table, 4, "zero")
