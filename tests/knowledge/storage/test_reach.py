"""What was given up at a limit is tried again once the limits have changed."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from qqtui import Reporter, Store, parse
from qqtui.functions.npn import class_key
from qqtui.knowledge.facts.bounds import Bounds, Origin
from qqtui.knowledge.facts.records import Finding, MeasureFact, Unproven
from qqtui.knowledge.measures.model import Measured, Status
from qqtui.lists.catalogue.catalogue import Catalogue
from qqtui.lists.catalogue.columns import column_named
from qqtui.support import limits

TEXT = "(x1 ^ x2) & x3 | x4 & x5 & x6"  # no shipped table has it
KEY = class_key(parse(TEXT))
GAVE_UP = Measured(Status.PAST_LIMIT, low=1, high=6, note="too many bits")


def listed(store, column, tmp_path):
    (tmp_path / "one.txt").write_text(TEXT)
    catalogue = Catalogue(str(tmp_path / "one.txt"), store)
    catalogue.supply(Reporter(), "", [column_named(column)])
    return store.known(KEY)


def test_a_measure_past_its_limit_is_tried_again_only_when_a_limit_changes(monkeypatch, tmp_path):
    with Store() as store:
        store.record([Finding(KEY, MeasureFact("block_sensitivity", GAVE_UP))])
        assert listed(store, "bs", tmp_path).value("block_sensitivity") == GAVE_UP
        monkeypatch.setattr(limits, "SEARCH_STEPS", limits.SEARCH_STEPS + 1)
        # On 000111 each one is sensitive, and three bits certify the output on any input.
        assert listed(store, "bs", tmp_path).whole("block_sensitivity") == 3


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_what_an_old_store_has_as_past_its_limit_is_tried_again(version, tmp_path):
    shutil.copy(Path(__file__).parents[2] / "stored" / version / "store.sqlite3", tmp_path)
    basic = dict.fromkeys(["D", "degree", "f2_degree", "nonadaptive", "pairs", "parity"])
    old = {"measures": basic | {"lower": 1, "upper": 6}, "subfunctions": {"lower": 2, "upper": 6}}
    old["measure:block_sensitivity"] = GAVE_UP.to_json()
    with closing(sqlite3.connect(tmp_path / "store.sqlite3")) as db, db:
        rows = [(KEY, name, json.dumps(value)) for name, value in old.items()]
        db.executemany("INSERT INTO facts VALUES (?, ?, ?)", rows)
    with Store(tmp_path, warn=pytest.fail) as store:
        assert (store.known(KEY).lower, store.known(KEY).complete) == (2, False)
        known = listed(store, "bs", tmp_path)
    # A read-once formula has full degree, and so must read every bit.
    assert [known.whole(key) for key in ("D", "degree", "block_sensitivity")] == [6, 6, 3]
    assert known.lower >= 3 and known.complete


def test_new_limits_reopen_a_failed_proof_and_the_search_of_subfunctions(monkeypatch):
    facts = Unproven("too many equations"), Bounds(3, 5, origin=Origin.SUBFUNCTIONS)
    with Store() as store:
        store.record([Finding(KEY, fact) for fact in facts])
        assert set(store.facts(KEY)) == set(facts)
        monkeypatch.setattr(limits, "PROOF_EQUATIONS", limits.PROOF_EQUATIONS + 1)
        assert list(store.facts(KEY)) == [Bounds(3, 5, origin=Origin.OLD_SUBFUNCTIONS)]
