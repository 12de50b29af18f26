"""Bundles for a referee, checked as a referee would: by the README's command, with bare Python."""

import json
import re
import shutil
import subprocess
import sys

import pytest

import qqtui

# Q_E by the paper's tables, and for the last by Deutsch's algorithm.
KNOWN = {"x1 & (x2 | x3)": 2, "x1 | (x2 & x3)": 2, "maj:3": 2, "sym:000": 0, "x1 ^ x3": 1}


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("author")
    (folder / "list.txt").write_text("\n".join(KNOWN))
    report = qqtui.bundle(str(folder / "list.txt"), folder / "bundle")
    assert (report.functions, report.proven, report.unproven) == (5, 5, {})
    return folder


@pytest.fixture
def bundle(made, tmp_path):
    return shutil.copytree(made / "bundle", tmp_path / "bundle")


def referee(folder):
    (command,) = re.findall(r"```sh\npython3 (.*)\n```", (folder / "README.md").read_text("utf-8"))
    arguments = [sys.executable, *command.split()]
    return subprocess.run(arguments, cwd=folder, capture_output=True, text=True)


def test_the_readmes_command_proves_each_claim_for_each_function_as_written(bundle):
    checked, readme = referee(bundle), (bundle / "README.md").read_text("utf-8")
    assert checked.returncode == 0 and "9 of 9 certificates passed" in checked.stdout
    for written, queries in KNOWN.items():
        text = qqtui.parse(written).text
        assert f"Q_E = {queries} for {text}\n" in checked.stdout
        claim = rf"as written +{re.escape(written)}\n.*\n.* {text}\n +claim +Q_E = {queries}\n"
        assert re.search(claim, readme)


def remove(bundle):
    (bundle / "maj-3.not-exact-with-1.json").unlink()


def exchange(bundle):
    shutil.copy(bundle / "x1-x2-x3.exact-with-2.json", bundle / "maj-3.exact-with-2.json")


def overclaim(bundle):
    path = bundle / "maj-3.exact-with-2.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"function": "sym:0001"}))


@pytest.mark.parametrize(("damage", "status"), [(remove, 2), (exchange, 1), (overclaim, 1)])
def test_both_checkers_fail_a_damaged_bundle_and_bundling_again_mends_it(
    made,
    bundle,
    cli,
    damage,
    status,
):
    damage(bundle)
    assert referee(bundle).returncode == status
    assert not cli("verify", bundle, "--json", status=status)["valid"]
    cli("bundle", made / "list.txt", "--out", bundle)
    assert "9 of 9 certificates" in cli("verify", bundle)


def test_a_bundle_resumes_without_seeking_a_certificate_again(made, bundle, monkeypatch):
    monkeypatch.setattr("qqtui.quantum.proofs.search.find_certificate", None)
    assert qqtui.bundle(str(made / "list.txt"), bundle).proven == 5


def test_a_function_that_cannot_be_proven_is_listed_with_the_reason(cli, tmp_path):
    (tmp_path / "list.txt").write_text("maj:31\nand:2\nx1 <b>|` &\n")
    report = cli("bundle", "list.txt", "--out", "out", "--json", status=1)
    assert report["proven"] == 1 and "limit" in report["unproven"]["maj:31"]
    readme = (tmp_path / "out" / "README.md").read_text("utf-8")
    assert "| maj:31 | not proven here |" in readme and report["unproven"]["maj:31"] in readme
    assert r"| x1 \<b\>\|\` \& | not proven here |" in readme
    assert referee(tmp_path / "out").returncode == 0


def test_a_folder_of_other_files_is_not_written_into(tmp_path):
    (tmp_path / "README.md").write_text("mine")
    with pytest.raises(qqtui.InputError, match="holds other files"):
        qqtui.bundle("npn:1", tmp_path)
    assert (tmp_path / "README.md").read_text() == "mine"


def test_verify_with_a_function_refuses_another_member_of_its_class(bundle, cli):
    paths = sorted(bundle.glob("maj-3.*"))
    assert "2 of 2" in cli("verify", *paths, "--function", "0xe8")
    assert "another function" in cli("verify", paths[0], "--function", "~MAJ(a,b,c)", status=1)
    assert "0 of 2" in cli("verify", *paths, "--function", "and:3", status=1)


def test_a_bundle_for_another_oracle_says_that_it_proves_the_translation(cli, tmp_path):
    (tmp_path / "list.txt").write_text("maj:3 via parity")
    cli("bundle", "list.txt", "--out", "out")
    readme = (tmp_path / "out" / "README.md").read_text("utf-8")
    assert "| maj:3 via parity | Q_E = 1 |" in readme and "not check the translation" in readme
    cli("verify", "out", "--function", "maj:3 via parity")
    cli("verify", "out", "--function", "maj:3", status=1)


def test_the_readme_gives_the_formula_behind_a_kept_familys_name(tmp_path):
    with qqtui.Store(tmp_path / "store") as store:
        store.keep("path", "OR(x[i] & x[i+1] for i=1..n)")
        qqtui.bundle("my:path:2", tmp_path / "bundle", store=store)
    readme = (tmp_path / "bundle" / "README.md").read_text("utf-8")
    assert "defined as       OR(x[i] & x[i+1] for i=1..n), at n = 2\n" in readme
