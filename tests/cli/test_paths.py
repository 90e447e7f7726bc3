import tomllib
from pathlib import Path

import pytest

from motsrpp.cli import paths
from tests.cli.in_process import call
from tests.support import ROOT

INSTALLED = ("man/man7/motsrpp.7", "zsh/site-functions/_tsrpp-gen", "motsrpp/examples/cron.sh")


@pytest.fixture(autouse=True)
def data_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def share(tmp_path, monkeypatch):
    """The share/ of an installed copy, which also holds a man page of another package."""
    libraries, share = tmp_path / "env/lib/python3/site-packages", tmp_path / "env/share"
    for path in (*INSTALLED, "man/man7/other.7"):
        (share / path).parent.mkdir(parents=True, exist_ok=True)
        (share / path).write_text("text")
    record = libraries / "motsrpp-1.dist-info/RECORD"
    record.parent.mkdir(parents=True)
    record.write_text("".join(f"../../../share/{path},,\n" for path in INSTALLED))
    monkeypatch.setattr(paths, "PACKAGE", libraries / "motsrpp")
    return share.resolve()


def links_in(folder):
    return {str(path.relative_to(folder)): path.readlink() for path in folder.rglob("*") if path.is_symlink()}


def test_the_folders_are_those_that_the_wheel_ships():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["hatch"]["build"]["targets"][
        "wheel"
    ]
    assert wheel["shared-data"] == {source: f"share/{target}" for source, target in paths.FOLDERS.values()}


def test_a_checkout_names_its_own_folders(capsys):
    assert call(paths, capsys, "examples") == (0, f"{ROOT / 'examples'}\n", "")
    listed = dict(line.split("\t") for line in call(paths, capsys)[1].splitlines())
    assert [name for name, path in listed.items() if Path(path).is_dir()] == list(paths.FOLDERS)


def test_an_installed_copy_names_the_folder_in_its_record(share, capsys):
    assert call(paths, capsys, "examples") == (0, f"{share}/motsrpp/examples\n", "")


def test_a_copy_without_the_files_says_so(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(paths, "PACKAGE", tmp_path / "motsrpp")
    code, out, err = call(paths, capsys)
    assert (code, out, "install it again" in err) == (2, "", True)


def test_linking_again_replaces_our_old_links_and_no_others(share, data_home, capsys):
    assert call(paths, capsys, "--link") == (0, "", "")
    (data_home / "man/man7/tsrpp-gone.7").symlink_to("gone")
    (data_home / "man/man7/theirs.7").symlink_to("theirs")
    assert call(paths, capsys, "--link") == (0, "", "")
    ours = {path: share / path for path in INSTALLED[:2]}
    assert links_in(data_home) == {**ours, "man/man7/theirs.7": Path("theirs")}


def test_linking_never_replaces_a_file(share, data_home, capsys):
    mine = data_home / "man/man7/motsrpp.7"
    mine.parent.mkdir(parents=True)
    mine.write_text("mine")
    code, _, err = call(paths, capsys, "man", "--link")
    assert (code, err.startswith(f"{mine}: cannot link"), mine.read_text()) == (2, True, "mine")


def test_files_that_pip_put_in_the_user_s_folder_stay_as_they_are(share, monkeypatch, capsys):
    monkeypatch.setenv("XDG_DATA_HOME", str(share))
    assert (call(paths, capsys, "--link"), links_in(share)) == ((0, "", ""), {})


def test_the_examples_are_for_copying(capsys):
    code, _, err = call(paths, capsys, "examples", "--link")
    assert (code, "cp -R" in err) == (2, True)
