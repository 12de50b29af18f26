import json

import pytest

from qqtui.cli.app import run


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """The commands in this process, which is quicker than starting one for each."""
    monkeypatch.chdir(tmp_path)

    def cli(*arguments, status=0):
        with pytest.raises(SystemExit) as stopped:
            run(list(map(str, arguments)))
        printed = capsys.readouterr()
        assert stopped.value.code == status, printed
        return json.loads(printed.out) if "--json" in arguments else printed.out + printed.err

    return cli
