"""Tables of letters, and the hint for a table that may be one."""

import json
from itertools import product

import pytest

from qqtui import InputError, parse
from qqtui.functions.describe import reading

EQUAL = [(a, b, int(a == b)) for a, b in product(range(3), repeat=2)]


def read(tmp_path, text, choice="#letters", name="t.csv"):
    (tmp_path / name).write_text(text)
    return parse(f"{tmp_path / name}{choice}")


def lines(pattern, rows=EQUAL):
    return "".join(pattern.format(*row, k=k) + "\n" for k, row in enumerate(rows))


def simon_table():
    return "x0,x1,x2,x3,s\n" + "".join(
        f"{','.join(word)},{s}\n" for word, s in parse("simon:2").statement.rows
    )


def test_a_table_of_simons_problem_is_simons_problem(tmp_path):
    assert read(tmp_path, simon_table()) == parse("simon:2")


@pytest.mark.parametrize(
    ("text", "choice", "names"),
    [
        (lines("{},{},{}"), "", ("x1", "x2")),
        ("# equality\nleft;right;same\n" + lines("{};{};{}"), "", ("left", "right")),
        ("| a | b | f |\n|---|---|---|\n" + lines("| {} | {} | {} |"), "", ("a", "b")),
        (",0,1,f\n" + lines("{k},{},{},{}"), "", ("x1", "x2")),
        ("same a b\n" + lines("{2} {0} {1}"), "#same", ("a", "b")),
        ("a,b,f,remark\n" + lines("{},{},{},row {k}"), "#header#1-2:3", ("a", "b")),
        (json.dumps([{"a": a, "b": b, "f": z} for a, b, z in EQUAL]), "", ("a", "b")),
    ],
)
def test_each_layout_of_a_table_of_letters_gives_the_same_problem(tmp_path, text, choice, names):
    problem = read(tmp_path, text, f"#letters{choice}")
    assert dict(problem.statement.rows) == {(str(a), str(b)): z for a, b, z in EQUAL}
    assert problem.statement.variables == names


def test_letters_that_are_words_are_numbered_and_the_reading_says_so(tmp_path):
    rows = [(a, b, "yes" if a == b else "no") for a, b in product("TGCA", repeat=2)]
    problem = read(tmp_path, "first second same\n" + lines("{} {} {}", rows))
    assert problem.statement.alphabet.coded("ACGT").tolist() == [0, 1, 2, 3]
    assert problem("G G") == 1 and "its place in the alphabet" in reading(problem)


def test_the_reading_names_the_columns_and_doubts_a_letter_that_looks_like_a_wildcard(tmp_path):
    with pytest.warns(UserWarning, match="'\\*' is read as a letter"):
        problem = read(tmp_path, "a,b,y\n0,*,0\n1,2,1\n")
    assert "inputs: a, b; output: y" in reading(problem)


def test_a_row_with_no_output_is_outside_the_promise(tmp_path):
    assert read(tmp_path, "0,2,1\n2,2,*\n1,1,0\n").size == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0,2,1\n1,1,0\n0,2,0\n", "line 3: it conflicts with line 1"),
        ("0,2,1\n1,,0\n", "line 2: an empty cell is no letter"),
        ("0,2,1\n1,1,2,0\n", "line 2: ragged"),
        ("red,green,1\nblue,blue,0\n", "#header or #noheader"),
        ("0\n2\n", "needs input columns"),
        ("a,b,f\n", "a header and no rows"),
    ],
)
def test_a_faulty_table_of_letters_names_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


def test_columns_of_several_bits_are_read_as_bits_with_a_word_on_letters(tmp_path):
    function = read(tmp_path, simon_table(), "")
    assert function.n == 8 and not function.oracle and "#letters" in reading(function)


def test_columns_of_other_digits_are_refused_with_a_word_on_letters(tmp_path):
    with pytest.raises(InputError, match="#letters"):
        read(tmp_path, lines("{},{},{}"), "")


@pytest.mark.parametrize(
    "text",
    [
        "0,0,0\n0,1,1\n2,0,1\n1,1,0\n",
        "x,y,f\n00,10,0\n10,11,1\n11,11,l\n",
        "n,name,a,f\n2,p,0,0\n3,q,1,1\n4,r,1,oops\n",
        "x,y,f\n00,10,0\n10,11,1\n10,11,0\n",
    ],
    ids=["one slip among bits", "a bad output", "a bad output beside names", "a conflict"],
)
def test_letters_are_not_suggested_where_they_would_not_help(tmp_path, text):
    with pytest.raises(InputError) as refusal:
        read(tmp_path, text, "")
    assert "#letters" not in str(refusal.value)


def test_a_file_can_be_asked_of_another_oracle(tmp_path):
    assert read(tmp_path, "0,0,0\n0,1,1\n1,0,1\n1,1,1\n", " via and") == parse("or:2 via and")
