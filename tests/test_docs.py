"""The examples in the README and docs/ run, and their links lead somewhere.

A page's ```sh blocks run in order in one shell, then its ```python blocks as one program, in a scratch
folder that looks like a checkout. Blocks in other languages, ```bash among them, are only shown.
"""

import os
import re
import shutil
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from tests.support import DATA, ROOT, shell, succeed
from tools.commands import command_modules

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COPIED = ("examples", "docs/records")
BENCHMARKS = [str(DATA / name) for name in ("tsplib", "oplib", "trpp") if (DATA / name).is_dir()]
NO_BENCHMARK = re.compile(r"^tsrpp-gen: .*(TSRPP_DATA|no such file or instance)", re.MULTILINE)
FENCED = re.compile(
    r"^(?P<indent> *)(?P<fence>`{3,})(?P<language>\w*).*\n(?P<code>(?:.*\n)*?) *(?P=fence)$", re.M
)
LINK = re.compile(r"""\]\(<?([^)\s>]+)|^\[[^\]^]+\]: +(\S+)|(?:src|href)="([^"]+)["]""", re.MULTILINE)


def code_of(page, language):
    """The page's blocks in one language, each on its own line numbers, so that errors point into the page."""
    text, code = page.read_text("utf-8"), ""
    for block in FENCED.finditer(text):
        if block["language"] == language:
            code += "\n" * (text.count("\n", 0, block.start("code")) - code.count("\n"))
            code += re.sub(f"(?m)^{block['indent']}", "", block["code"])
    return code


def lay_out(folder):
    (folder / "bin").mkdir(parents=True)
    for name in command_modules():
        (folder / "bin" / name).symlink_to(Path(sys.executable).with_name(name))
    for path in COPIED:
        if (ROOT / path).is_dir():
            shutil.copytree(ROOT / path, folder / path)


def run_examples(page, scratch):
    lay_out(scratch / "checkout")
    trap = """trap 'echo "line $LINENO failed: $BASH_COMMAND" >&2' ERR"""
    (scratch / "page.sh").write_text(trap + code_of(page, "sh"), "utf-8")  # line 1 is never code
    (scratch / "page.py").write_text(code_of(page, "python"), "utf-8")
    env = {"TSRPP_DATA": os.pathsep.join(BENCHMARKS), "PIP_NO_INDEX": "1"}  # no downloads
    return shell("bash -e -o pipefail ../page.sh && python ../page.py", env=env, cwd=scratch / "checkout")


def prose_of(page):
    return FENCED.sub("", page.read_text("utf-8"))


def anchors_of(page):
    """The names that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ +(.*)", prose_of(page), re.MULTILINE)
    names = [re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-") for heading in headings]
    return {f"{name}-{n}" if (n := names[:at].count(name)) else name for at, name in enumerate(names)}


def resolves(link, page):
    url = urlsplit(link)
    if url.scheme or url.netloc:
        return True
    target = page.parent / unquote(url.path) if url.path else page
    if target.is_file() and target.suffix == ".md" and url.fragment:
        return unquote(url.fragment) in anchors_of(target)
    return target.exists()


def broken_links(page):
    links = ["".join(found) for found in LINK.findall(re.sub(r"`[^`\n]*`", "", prose_of(page)))]
    return [link for link in links if not resolves(link, page)]


def page_name(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize(
    "page", [p for p in PAGES if code_of(p, "sh") or code_of(p, "python")], ids=page_name
)
def test_examples_run(page, tmp_path):
    done = run_examples(page, tmp_path)
    if done.returncode and not BENCHMARKS and NO_BENCHMARK.search(done.stderr):
        pytest.skip(f"{page_name(page)} names public benchmarks, which are not in ../shared/data")
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_resolve(page):
    assert broken_links(page) == []


def test_the_readme_shows_the_true_itinerary_of_its_route():
    """The search may find another route; the one that is shown must keep the rules, with these very times."""
    readme = ROOT / "README.md"
    shown = code_of(readme, "text").strip()
    command = re.search(r"tsrpp-gen examples/jobs.csv [^|]*", code_of(readme, "sh"))[0]
    route = ",".join(re.findall(r"^\d+ +(\S+)", shown, re.MULTILINE))
    assert shown in succeed(f"{command} | tsrpp-check --route {route} --format table", cwd=ROOT)


def test_the_readme_lists_every_page_and_command():
    tables = "\n".join(re.findall(r"^\|.*", prose_of(ROOT / "README.md"), re.MULTILINE))
    pages = {page_name(page) for page in (ROOT / "docs").glob("*.md")}
    assert set(re.findall(r"\((docs/[\w-]+\.md)\)", tables)) == pages
    assert set(re.findall(r"^\| `(tsrpp-\w+)`", tables, re.MULTILINE)) == set(command_modules())


@pytest.mark.parametrize("name", ["monday.csv", "team.csv"])
def test_the_guide_quotes_its_files_truly(name):
    _title, *lines = (ROOT / "examples/firm" / name).read_text("utf-8").splitlines()
    assert "\n".join(lines[:4]) in code_of(ROOT / "docs/guide.md", "text")


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (
            "```sh\nA=1\n```\n```bash\nfalse\n```\n- step\n  ```sh\n  test $A = 2 | cat\n  ```\n",
            "line 9 failed",
        ),
        (
            "```sh\necho 7 >n\n```\n```python\nn = open('n').read()\n```\n```python\nexit(n + '!')\n```",
            "7\n!",
        ),
    ],
)
def test_a_wrong_example_is_caught(tmp_path, text, complaint):
    (tmp_path / "page.md").write_text(text)
    done = run_examples(tmp_path / "page.md", tmp_path)
    assert done.returncode == 1
    assert complaint in done.stderr


def test_a_wrong_link_is_caught(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `--flag`, again\n[a](page.md#the---flag-again) [b](#gone) ![c](gone.svg) `[d](code)`\n"
        '[e](https://example.org/x) <img src="gone.png">\n```text\n# gone\n[f](shown)\n```\n'
    )
    assert broken_links(page) == ["#gone", "gone.svg", "gone.png"]
