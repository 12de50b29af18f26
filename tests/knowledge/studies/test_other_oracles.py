"""Nothing that is shown or stored of a problem for another oracle is only its translation's."""

import pytest

import qqtui
from qqtui import InputError, Store, parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.measures.model import Status
from qqtui.knowledge.measures.table import BY_KEY


def applying(function):
    measured = qqtui.info(function, keys=BY_KEY).measured
    return {key for key, result in measured.items() if result.status is not Status.NOT_APPLICABLE}


def test_only_the_depth_and_the_nonadaptive_complexity_survive_answers_of_several_bits():
    found = qqtui.info("simon:2")
    assert applying("simon:2") == {"D", "nonadaptive"}
    assert (found.D, found.n) == (3, 4)
    assert {found.table, found.polynomial, found.symmetries, found.npn_class} == {None}
    for kind in ("pairs", "parity"):
        with pytest.raises(InputError, match="several bits"):
            qqtui.tree("simon:2", kind)


def test_no_degree_or_sensitivity_is_given_for_a_yes_no_oracle():
    assert not [key for key in applying("maj:3 via or") if "degree" in key or "sensitivity" in key]


def test_a_yes_no_oracle_has_the_star_of_its_answers():
    found = qqtui.complexity("maj:5 via parity")
    assert found.star and "parity tree on the answers needs 4" in found.beats_parity


def test_two_oracles_with_the_same_bits_keep_their_own_depth_in_one_store(home):
    rounds, parities = parse("identity:2 via parallel:2"), parse("identity:2 via parity")
    assert rounds.on_bits == parities.on_bits
    problems = [rounds, parities, rounds.on_bits]
    with Store(home) as store:
        for problem in problems:
            qqtui.complexity(problem, store=store)
    with Store(home) as store:
        known = [store.known(class_key(problem)) for problem in problems]
    assert [summary.whole("D") for summary in known] == [1, 2, 2]
    assert [summary.star for summary in known] == [None, True, True]
    assert [summary.whole("degree") for summary in known] == [None, None, 1]


def test_no_table_or_theorem_speaks_for_a_problem_whose_translation_it_covers():
    first_bits = {f"bit {i}": lambda x, i=i: x[i] for i in range(5)}
    problem = qqtui.with_oracle("maj:5", first_bits)
    assert problem.on_bits == parse("maj:5") and qqtui.complexity("maj:5").theorems
    found = qqtui.complexity(problem, prove=False)
    assert not found.theorems and found.estimate == 3 and not found.proven


def test_a_certificate_is_about_the_translation_and_is_found_again_in_the_store(home):
    problem = parse("distinct:2:3")
    with Store(home) as store:
        certificate = qqtui.certify(problem, 1, store=store)
        assert store.certificate(problem, 1) == certificate.to_json()
    assert certificate.function == problem.on_bits
    assert qqtui.verify(certificate, problem).valid
    assert not qqtui.verify(certificate, "distinct:2:4").valid


def test_a_list_has_the_problems_own_size_and_no_measure_of_its_translation():
    rows = qqtui.rows("maj:3 via parallel:1..3", columns="n,D,deg")
    assert [(row["n"], row["D"], row["deg"]) for row in rows] == [
        (3, 3, 3),
        (3, 2, None),
        (3, 1, None),
    ]
    assert len(qqtui.rows("maj:3 via parallel:1..3", filter="deg>0")) == 1


def test_a_whole_collection_is_asked_of_another_oracle():
    assert qqtui.collection("npn:2 via or") == [f"{f} via or" for f in qqtui.collection("npn:2")]


def test_an_explanation_never_calls_a_translated_bit_by_a_variables_name():
    text = qqtui.explain("simon:2").text()
    assert "reads b" in text and "reads x" not in text and "b1 is x0·10" in text


def test_a_saved_algorithm_runs_on_an_input_as_it_was_asked():
    qqtui.save_algorithm(qqtui.algorithm("identity:2 via parity").algorithm, "a.npz")
    assert qqtui.load_algorithm("a.npz").probabilities("10")[2] == pytest.approx(1)


@pytest.mark.parametrize(
    "call",
    [
        qqtui.canonical,
        qqtui.approximate_degree,
        lambda f: qqtui.compose(f, "or:2"),
        lambda f: f & f,
        lambda f: parse("or:2") @ f,
        lambda f: qqtui.algorithm(f, named="pairs"),
        lambda f: qqtui.collection(f"near:{f.text}"),
        lambda f: qqtui.collection(f"restrictions:{f.text}"),
    ],
)
def test_what_needs_plain_bits_refuses_another_oracle(call):
    with pytest.raises(InputError, match="queries read one bit"):
        call(parse("or:2 via parity"))


def test_a_problem_whose_translation_is_total_is_not_described_as_that_function():
    questions = {"both": lambda x: x[0] & x[1], "third": lambda x: x[2]}
    problem = qqtui.with_oracle("x1 & x2 | x3", questions)
    assert problem.on_bits == parse("or:2")
    found = qqtui.info(problem)
    assert [parse(text) for text in found.forms.values()] == [problem]
    assert "8 inputs" in found.reading
    assert "…" in found.reading
