import errno
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

import qqtui
from qqtui import QqtuiError, Store, parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.facts.records import Claim, Facts, Finding, Unproven
from qqtui.knowledge.storage import database
from qqtui.knowledge.storage import store as store_module
from tests.processes import command, command_json

F, TWIN = parse("id:4:863"), parse("~SEL(~x4, x3 & x1, x3 | x2)")


def forbid_solving(monkeypatch):
    monkeypatch.setattr("qqtui.knowledge.studies.study.solve_sdp", None)
    monkeypatch.setattr("qqtui.quantum.proofs.search.find_certificate", None)


def test_results_are_reused_across_runs_and_isomorphic_functions(monkeypatch):
    with Store() as store:
        first = qqtui.solve(F, 2, store=store)
        qqtui.complexity(F, store=store)
    forbid_solving(monkeypatch)
    with Store() as store:
        assert qqtui.solve(TWIN, 2, store=store).success == first.success
        assert qqtui.complexity(TWIN, store=store).proven
        assert qqtui.certify(F, 2, store=store).claim == "not-exact"


def test_what_the_first_release_stored_past_six_bits_is_found_for_every_member(home, monkeypatch):
    home.mkdir()
    shutil.copy(Path(__file__).parents[2] / "stored/v1/seven-bits.sqlite3", home / "store.sqlite3")
    forbid_solving(monkeypatch)
    for text in ("x1 & x2 | x3 & x4 | x5 & x6 & x7", "~(x7 & ~x2 | x5 & x4 | x3 & x6 & x1)"):
        with Store(warn=pytest.fail) as store:
            assert qqtui.solve(parse(text), 1, store=store).success == pytest.approx(0.6153846)


def test_facts_follow_their_class_when_igraph_labels_it_differently(monkeypatch):
    f = parse("x1 & x2 | x3 & x4 | x5 & x6 & x7")
    other = parse("x7 & x6 | x5 & x4 | x3 & ~x2 & x1").text
    with Store() as store:
        store.record([Finding("sym:01", Unproven("so that the keys are marked as made"))])
        assert store.facts(class_key(f)) == Facts()
        store.record([Finding(other, Unproven("why"))])
    with Store() as store:
        assert store.facts(class_key(f)) == Facts()
    monkeypatch.setattr("igraph.__version__", "99")
    with Store() as store:
        assert store.facts(class_key(f)) == store.facts(other) == Facts(Unproven("why"))


def test_what_names_variables_is_for_this_very_function():
    with Store() as store:
        for f in (F, TWIN):
            assert qqtui.certify(f, 3, store=store).function == f
            assert qqtui.algorithm(f, 2, store=store).algorithm.simulate(f).success > 0.986


def test_a_damaged_stored_certificate_is_made_again():
    with Store() as store:
        text = qqtui.certify(F, 3, store=store).to_json().replace('"1"', '"2"', 1)
        (fact,) = store.facts(class_key(F)).of_kind(Claim)
        store.record([Finding(class_key(F), fact, text)])
        assert qqtui.verify(qqtui.certify(F, 3, store=store)).valid


def test_the_library_touches_no_store_unless_handed_one(home):
    assert qqtui.complexity(F).proven
    assert not home.exists()


@pytest.mark.parametrize("damage", ["garbage", "truncated", "value"])
def test_a_corrupt_store_is_set_aside_and_the_user_told(home, damage):
    with Store() as store:
        qqtui.complexity(F, store=store)
    path = home / "store.sqlite3"
    if damage == "value":
        with closing(sqlite3.connect(path)) as db, db:
            db.execute("UPDATE facts SET value = '{'")
    else:
        path.write_bytes(
            b"not a database" * 99 if damage == "garbage" else path.read_bytes()[:5000]
        )
    broken = path.read_bytes()
    assert "set aside" in command("solve", "id:4:863", "-t", 2).stderr
    assert [aside.read_bytes() for aside in home.glob("*.corrupt-*")] == [broken]
    with Store() as store:
        assert "solve:2" in store.facts(class_key(F)).names


def test_a_newer_store_is_left_untouched(home):
    home.mkdir()
    with closing(sqlite3.connect(home / "store.sqlite3")) as db:
        db.executescript("CREATE TABLE later (x); PRAGMA user_version = 99")
    before = {path: path.read_bytes() for path in home.iterdir()}
    done = command("solve", "and:2", "-t", 1)
    assert "newer" in done.stderr and "0.900000" in done.stdout
    assert {path: path.read_bytes() for path in home.iterdir()} == before


def test_a_later_format_migrates_and_keeps_everything(monkeypatch):
    with Store() as store:
        store.keep("mine", F)
    later = [*store_module.MIGRATIONS, ["ALTER TABLE functions ADD COLUMN note TEXT"]]
    monkeypatch.setattr(store_module, "MIGRATIONS", later)
    with Store(warn=pytest.fail) as store:
        assert store.resolve("my:mine") == F


def test_an_unusable_folder_warns_once_and_work_goes_on(tmp_path):
    (tmp_path / "file").touch()
    with Store(tmp_path / "file" / "home", warn=(warnings := []).append) as store:
        assert qqtui.complexity(F, store=store).proven
        assert "claim:2" in store.facts(class_key(F)).names
    assert len(warnings) == 1 and "will not be kept" in warnings[0]


@pytest.mark.parametrize(
    "pragma", ["max_page_count = 1", "query_only = 1"], ids=["full", "read-only"]
)
def test_a_store_that_cannot_be_written_is_still_read_and_not_harmed(home, pragma):
    with Store(warn=(warnings := []).append) as store:
        store.keep("mine", F)
        before = (home / "store.sqlite3").read_bytes()
        store._rows(f"PRAGMA {pragma}")
        with pytest.raises(QqtuiError, match="nothing was stored"):
            store.keep("large", parse("x1 & x16"))
        store._rows(f"PRAGMA {pragma}")
        store.remember("large", "x" * 2**16)
        assert qqtui.certify(F, 3, store=store).claim == "exact"
        assert store.resolve("my:mine") == F
    assert len(warnings) == 1 and "will not be kept" in warnings[0]
    assert [path.read_bytes() for path in home.iterdir()] == [before]


@pytest.mark.skipif(sys.platform == "win32", reason="takes away POSIX locks")
def test_without_locks_the_store_is_read_and_asking_to_store_fails(home, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    with Store() as store:
        store.keep("mine", F)
    before = (home / "store.sqlite3").read_bytes()
    monkeypatch.setattr("fcntl.lockf", refuse)
    with Store(warn=(warnings := []).append) as store:
        for _ in ("before", "after it has gone on in memory"):
            with pytest.raises(QqtuiError, match=r"nothing was stored.*no locks"):
                store.keep("other", F)
            with pytest.raises(QqtuiError, match="nothing was stored"):
                store.forget("mine")
            with pytest.raises(QqtuiError, match="nothing was stored"):
                qqtui.sweep("npn:2", None, store=store)
            assert store.kept() == {"mine": F.text}
    assert len(warnings) == 1 and (home / "store.sqlite3").read_bytes() == before


def test_keeping_fails_while_another_process_holds_the_lock_and_works_after(home, monkeypatch):
    monkeypatch.setattr(database, "_PROMPT_SECONDS", 0.01)
    with Store(warn=pytest.fail) as store:
        assert store.kept() == {}
        with closing(sqlite3.connect(home / "store.sqlite3")) as other:
            other.execute("BEGIN EXCLUSIVE")
            with pytest.raises(QqtuiError, match="locked"):
                store.keep("mine", F)
        store.keep("mine", F)
    assert "mine" in Store().kept()


def test_keep_exits_with_a_failure_where_nothing_can_be_kept(home):
    home.touch()
    done = command("keep", "maj:3", "--name", "m", status=1)
    assert "nothing was stored" in done.stderr and not done.stdout


def test_processes_that_start_together_share_one_store():
    script = (
        "import sys; from qqtui import Store; from qqtui.knowledge.facts.records import *\n"
        "for k in range(200):\n"
        "    Store(warn=sys.exit).record([Finding(sys.argv[1], Screening(k, True))])"
    )
    writers = [subprocess.Popen([sys.executable, "-c", script, key]) for key in "abc"]
    assert [writer.wait() for writer in writers] == [0, 0, 0]
    with Store() as store:
        assert {key: len(facts) for key, facts in store.classes()} == dict.fromkeys("abc", 200)


def test_my_functions_keep_any_name_as_text_and_never_overwrite():
    name = "x'); DROP TABLE functions; -- [bold]"
    command("keep", "maj:3", "--name", name)
    assert "forget that one" in command("keep", "and:3", "--name", name, status=2).stderr
    assert command_json("info", f"my:{name}")["table"] == "00010111"
    assert name in command("list", "mine").stdout
    command("forget", name)
    command("info", f"my:{name}", status=2)
