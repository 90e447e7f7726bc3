import re
import sys
import tomllib

import pytest

from motsrpp import extras
from motsrpp.errors import InputError
from tests.support import ROOT


@pytest.fixture
def prefix(tmp_path, monkeypatch):
    (tmp_path / "motsrpp-2").mkdir()
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "motsrpp-2"))
    monkeypatch.setattr(sys, "executable", "/my env/python")
    return tmp_path / "motsrpp-2"


def refusal(monkeypatch, *installed):
    monkeypatch.setattr(extras, "find_spec", lambda name: name if name in installed else None)
    with pytest.raises(InputError) as refused:
        extras.require_extra("maps")
    return str(refused.value)


def test_each_extra_checks_the_libraries_that_it_declares():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]
    for extra, libraries in extras.LIBRARIES.items():
        assert tuple(re.match(r"[\w-]+", wanted)[0] for wanted in declared[extra]) == libraries


def test_the_missing_libraries_are_named_with_this_environment_s_installer(prefix, monkeypatch):
    assert refusal(monkeypatch, "pip") == (
        "this needs osmium and scipy; install them with: '/my env/python' -m pip install osmium scipy"
    )
    assert refusal(monkeypatch, "scipy") == (
        "this needs osmium; install it with: uv pip install --python '/my env/python' osmium scipy"
    )
    (prefix / "pipx_metadata.json").touch()
    assert refusal(monkeypatch, "pip").endswith(": pipx inject motsrpp-2 osmium scipy")


@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        ('directory = "/my clone"', "'/my clone[maps]'"),
        ('extras = ["exact"], path = "/a.whl"', "'/a.whl[exact,maps]'"),
        ('editable = "/clone"', "--editable '/clone[maps]'"),
        ('git = "https://example.org/m?rev=a%2Fb"', "'motsrpp[maps] @ git+https://example.org/m@a/b'"),
        ('url = "https://example.org/a.whl"', "'motsrpp[maps] @ https://example.org/a.whl'"),
        ('directory = "/a" }, { name = "pymoo", specifier = ">=0.6"', "'/a[maps]' --with 'pymoo>=0.6'"),
    ],
)
def test_uv_tool_is_told_all_that_it_had_and_the_extra(prefix, monkeypatch, source, arguments):
    receipt = f'[tool]\npython = "3.12"\nrequirements = [{{ name = "motsrpp", {source} }}]\n'
    (prefix / "uv-receipt.toml").write_text(receipt)
    assert refusal(monkeypatch).endswith(f": uv tool install --python 3.12 {arguments}")
