"""The translation to bits, against the definitions and against a simulation of the XOR oracle."""

import pickle
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import hadamard

import qqtui
from qqtui import InputError, LimitError, parse
from qqtui.classical.trees import tree_depth
from qqtui.functions.describe import reading
from qqtui.functions.npn import class_key
from qqtui.functions.other_oracles.letters import on_letters
from tests.functions.other_oracles.reference import REFERENCE

QUICK = ["identity:3 via or", "distinct:3:3", "simon:2"]


def asked(problem):
    return dict(problem.statement.rows)


@pytest.mark.parametrize(
    "text", [t if t in QUICK else pytest.param(t, marks=pytest.mark.long) for t in REFERENCE]
)
def test_a_reference_problem_has_its_proven_complexity_and_successes(text):
    _, _, exact, successes = REFERENCE[text]
    found = qqtui.complexity(text, prove=True)
    assert (found.lower, found.upper) == (exact, exact)
    solved = [qqtui.solve(text, t).success for t in range(1, len(successes) + 1)]
    assert solved == pytest.approx(successes, abs=2e-6)


@pytest.mark.parametrize("text", REFERENCE)
def test_a_reference_problem_has_its_inputs_and_its_classical_depth(text):
    size, depth, _, _ = REFERENCE[text]
    assert parse(text).size == size
    assert depth is None or tree_depth(parse(text)) == depth


def test_simons_promise_is_every_string_with_one_period():
    expected = {}
    for word in product(["00", "01", "10", "11"], repeat=4):
        for s in (1, 2, 3):
            if all((word[i] == word[j]) == (i ^ j in (0, s)) for i in range(4) for j in range(4)):
                expected[word] = s
    assert asked(parse("simon:2")) == expected


def test_the_collision_promise_is_one_to_one_or_two_to_one():
    counts = {w: {w.count(letter) for letter in w} for w in product("01234", repeat=4)}
    expected = {w: int(c == {2}) for w, c in counts.items() if c in ({1}, {2})}
    assert asked(parse("collision:4:5")) == expected


# The XOR oracle, with nothing taken from the translation but the names of its bits


def letter_oracle(word):
    """The answer to each question, and the question and mask that a bit's name stands for."""
    first = 0 if len(word[0]) > 1 else 1
    answers = {f"x{i}": int(letter, 10 if first else 2) for i, letter in enumerate(word, first)}
    return answers, lambda name: (name.split("·")[0], int(name.split("·")[1], 2))


def pair_oracle(word):
    answers = {(i, j): int(word[i] + word[j], 2) for i, j in combinations(range(len(word)), 2)}

    def meaning(name):
        read = {int(part[1:]) - 1 for part in name.split("⊕")}
        i, j = next(pair for pair in answers if read <= set(pair))
        return (i, j), 2 * (i in read) + (j in read)

    return answers, meaning


def or_oracle(word):
    sets = (s for k in range(1, len(word) + 1) for s in combinations(range(len(word)), k))
    answers = {"∨".join(f"x{i + 1}" for i in s): int(any(word[i] == "1" for i in s)) for s in sets}
    return answers, lambda name: (name, 1)


def run_with_the_xor_oracle(algorithm, problem, word, oracle):
    """The chance of each output, where a query is |q, y, w> -> |q, y XOR answer(q), w>."""
    answers, meaning = oracle(word)
    questions, size = list(answers), algorithm.dimension
    places = [(questions[0], 0), *map(meaning, problem.bit_names)]
    question = np.array([questions.index(places[i][0]) for i in algorithm.query_index])
    mask = np.array([places[i][1] for i in algorithm.query_index])
    gates, state = hadamard(4) / 2, algorithm.unitaries[0][:, 0]
    for unitary in algorithm.unitaries[1:]:
        registers = np.zeros((len(questions), 4, size))
        registers[question, mask, np.arange(size)] = state
        before, after = gates @ registers, np.empty_like(registers)
        for q, y in product(range(len(questions)), range(4)):
            after[q, y ^ answers[questions[q]]] = before[q, y]
        state = unitary @ (gates @ after)[question, mask, np.arange(size)]
    assert np.linalg.norm(state) == pytest.approx(1)
    return {z: (state[algorithm.output == z] ** 2).sum() for z in problem.outputs}


@pytest.mark.parametrize(
    ("text", "queries", "oracle", "success"),
    [
        ("simon:2", 1, letter_oracle, 7 / 9),
        ("simon:2", 2, letter_oracle, 1),
        ("distinct:3:3", 2, letter_oracle, 0.971638),
        ("maj:5 via parallel:2", 1, pair_oracle, 0.720749),
        ("identity:3 via or", 2, or_oracle, 0.997743),
    ],
)
def test_an_extracted_algorithm_keeps_its_success_on_the_xor_oracle(text, queries, oracle, success):
    problem = parse(text)
    algorithm = qqtui.algorithm(problem, queries).algorithm
    worst = min(
        run_with_the_xor_oracle(algorithm, problem, word, oracle)[output]
        for word, output in asked(problem).items()
    )
    assert worst == pytest.approx(success, abs=3e-6)


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("simon:2", letter_oracle),
        ("distinct:2:3", letter_oracle),
        ("maj:3 via parallel:2", pair_oracle),
    ],
)
def test_every_sign_of_the_xor_oracle_is_a_translated_bit_or_a_constant(text, oracle):
    problem = parse(text)
    answers = [oracle(word)[0] for word in asked(problem)]
    rows = [problem.inputs.index(problem.read_input(word)) for word in asked(problem)]
    bits = {tuple(column ^ column[0]) for column in problem.bits[rows].T}
    signs = {
        tuple(((each[q] ^ answers[0][q]) & mask).bit_count() % 2 for each in answers)
        for q in answers[0]
        for mask in range(4)
    }
    assert signs == bits | {(0,) * len(rows)} and len(bits) == problem.n


# Trees with many branches


def brute_force_depth(outputs):
    @cache
    def depth(words):
        if len({outputs[word] for word in words}) == 1:
            return 0
        splits = (
            [frozenset(w for w in words if w[i] == letter) for letter in {w[i] for w in words}]
            for i in range(4)
        )
        return 1 + min(max(map(depth, parts)) for parts in splits if len(parts) > 1)

    return depth(frozenset(outputs))


@settings(max_examples=25)
@given(st.dictionaries(st.tuples(*[st.sampled_from("abc")] * 4), st.integers(0, 3), min_size=1))
def test_a_tree_on_letters_is_right_and_as_shallow_as_brute_force_finds(outputs):
    problem = on_letters("pqrs", outputs)
    tree = qqtui.tree(problem)
    assert tree.depth == brute_force_depth(outputs)
    paths = {word: tree.path(word) for word in outputs}
    assert {word: tree.output(path[-1]) for word, path in paths.items()} == outputs
    assert max(map(len, paths.values())) == tree.depth + 1


def test_search_in_rounds_of_two_needs_half_as_many_rounds_as_items():
    assert tree_depth(parse("search:40 via parallel:2")) == 20


def test_a_tree_names_its_questions_and_their_answers():
    node = qqtui.tree("simon:2").nested()
    word = dict(zip(["x0", "x1", "x2", "x3"], ["11", "01", "11", "01"], strict=True))
    while "query" in node:
        node = node["answers"][word[node["query"][0]]]
    assert node == {"output": 2}
    assert qqtui.tree("x1 | x3 via or").label(0) == "x1∨x3"


# Strings, and problems made from problems


def own_problem():
    return qqtui.with_oracle(
        "identity:2",
        {"a, b = c": lambda a, b: ["none", "one", "b:oth"][a + b], "x1": lambda x: x[0]},
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: parse("simon:2"),
        lambda: parse("or:2@and:2 VIA and"),
        lambda: parse("sort:3 via parallel:5"),
        lambda: ~parse("distinct:3:3"),
        lambda: parse("simon:2").fixing({"x0": "11"}),
        lambda: parse("maj:3 via or").restricted(2, 1),
        lambda: on_letters(["a:b", "via or"], {("é ∘", "x,y"): "t.csv", ("@", "="): "go via or"}),
        own_problem,
        lambda: own_problem().restricted(1, 0),
    ],
)
def test_a_problem_comes_back_from_its_string_its_key_and_a_worker(make):
    problem = make()
    for copy in (parse(problem.text), pickle.loads(pickle.dumps(problem))):
        assert copy == problem and copy.bit_names == problem.bit_names
    assert class_key(parse(class_key(problem))) == class_key(problem)
    assert problem != problem.on_bits and class_key(problem) != class_key(problem.on_bits)
    assert all(problem.read_input(problem.input_text(x)) == x for x in problem.inputs)


def test_negating_and_restricting_keep_the_oracle():
    assert ~parse("or:3 via and") == parse("nor:3 via and")
    rest = parse("distinct:3:3").restricted(1, 2)
    assert asked(rest) == {w: z for w, z in asked(parse("distinct:3:3")).items() if w[0] == "2"}
    assert tree_depth(rest) == 2 and rest.label == "distinct:3:3 at x1=2"


def test_a_restriction_keeps_the_code_of_each_letter():
    problem = on_letters("pq", {(a, b): int(a == b) for a, b in ["aa", "bb", "bc", "bd", "be"]})
    assert problem.fixing({"p": "b"}).statement.alphabet.codes == (0, 1, 2, 3, 4)


def test_an_input_is_written_as_it_was_asked():
    simon = parse("simon:2")
    assert simon("00 01 01 00") == simon("00010100") == simon(["00", "01", "01", "00"]) == 3
    assert simon("00 00 00 00") is None
    with pytest.raises(InputError, match="fits several inputs"):
        parse("distinct:2:12")("111")


def test_the_reading_says_when_inputs_that_no_question_tells_apart_are_shown_as_one():
    problem = qqtui.with_oracle("maj:3", {"weight": lambda x: sum(x)})
    assert problem.input_text(problem.read_input("100")) == "001"
    assert "shown as the first of them, which leaves 4" in reading(problem)
    assert "tells apart" not in reading(parse("maj:3 via or"))


def test_rounds_of_one_bit_are_the_function_itself():
    assert parse("maj:3 via parallel:1") == parse("maj:3")


def test_via_stays_a_word_in_a_label():
    assert parse("inputs:1:0=by air,1=go via Rome").outputs == ("by air", "go via Rome")


def test_own_questions_that_are_every_or_give_group_testing():
    sets = [s for k in (1, 2, 3) for s in combinations(range(3), k)]
    questions = {str(s): lambda x, s=s: any(x[i] for i in s) for s in sets}
    assert qqtui.with_oracle("identity:3", questions).on_bits == parse("identity:3 via or").on_bits


def test_a_question_whose_answer_is_the_weight_decides_majority_at_once():
    problem = qqtui.with_oracle("maj:5", {"weight": sum})
    assert (qqtui.info(problem).D, problem.size, problem("01101")) == (1, 6, 1)


@pytest.mark.parametrize(
    ("questions", "cause"),
    [
        ({"first": lambda x: x[0]}, "no question tells 00 from 01"),
        ({"half": lambda a, b: a / 2}, "an answer is an integer"),
        ({"third": lambda x: x[2]}, "'third' failed on"),
        ({"": sum}, "printable text"),
        ({"one": 1}, "callable"),
        ({}, "at least one question"),
    ],
)
def test_own_questions_that_cannot_work_are_refused(questions, cause):
    with pytest.raises(InputError, match=cause):
        qqtui.with_oracle("or:2", questions)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("maj:3 via", "after via write"),
        ("maj:3 via nand", "after via write"),
        ("maj:3 via parallel", "write parallel:p"),
        ("maj:3 via parallel:0", "write parallel:p"),
        ("maj:3 via or via and", "write via once"),
        ("simon:2 via or", "needs a function whose queries read one bit"),
        ("or:2@distinct:2:3", "G@F needs"),
        ("collision:3:4", "an even n"),
        ("distinct:3", "write distinct:n:k"),
        ("or:2 via questions:q=0 1:0 1", "each of the 4 inputs"),
        ("letters:a b:0 1:0 2=1", "2 letters of the alphabet"),
        ("letters:a:0 1:0=1,0=2", "two outputs"),
    ],
)
def test_a_faulty_string_for_another_oracle_names_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("simon:3", "11,760"),
        ("distinct:6:6", "46,656"),
        ("collision:6:8", "25,200"),
        ("maj:11 via or", "2,048 inputs"),
        ("maj:21 via parallel:2", "2,097,152"),
        ("search:1000 via parallel:500", "1,000 inputs"),
        ("distinct:999999999999:999999999999", r"more than 10\^15"),
        ("collision:999999999998:999999999999", r"more than 10\^15"),
        ("simon:999999999999", r"more than 10\^15"),
    ],
)
def test_a_problem_past_the_limits_is_refused_with_its_number_of_inputs(text, inputs):
    with pytest.raises(LimitError, match=inputs):
        parse(text)


def test_a_certificate_shows_the_answers_to_its_questions_and_does_not_assert_them():
    found = qqtui.info("letters:a b:H T:H H=0,H T=1,T H=1", witnesses=True)
    line = found.witnesses["certificate_complexity"].lines[-1]
    assert line.startswith("On H H, showing the answers to (a=T), (b=T) proves")
