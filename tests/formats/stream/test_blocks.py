import gzip
import random
from dataclasses import replace

import orjson
import pytest

from motsrpp.errors import InputError
from motsrpp.formats import files
from motsrpp.formats.stream import blocks as stream
from motsrpp.formats.stream import line as stream_line
from motsrpp.model.evaluate import evaluate
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.travel import Travel
from tests.support import ROOT, random_day, random_instance, records, stream_of, worked_example


def front_of(instance):
    solutions = tuple(evaluate(instance, [route]).solution for route in ([1, 2], [3]))
    return Front(instance, solutions, "test", ({"command": "tsrpp-vnd", "seconds": 1.5},))


def recomputed(front):
    true = (evaluate(front.instance, each.routes, each.technicians).solution for each in front.solutions)
    return replace(front, solutions=tuple(true))


TEAM = ',"technicians":["West van","North van"]'
PLAIN = stream_of(front_of(worked_example()))
MATRIX = stream_of(front_of(random_instance(0, 3, asymmetric=True, objectives=("revenue",), open=True)))
DAY = stream_of(front_of(random_day(0, 5, required=0.5, max_cost=99.5).without({2: "outside the area"})))
# Written by the first release of format 1, from made-up data. Never regenerate it: users have saved its like.
SAVED = (ROOT / "tests" / "formats" / "stream" / "samples" / "format1.ndjson").read_text(encoding="utf-8")
INSTANCE, SOLUTION, _, CLOSING = PLAIN.splitlines(keepends=True)


@pytest.fixture
def read(tmp_path):
    def read(data):
        (tmp_path / "in").unlink(missing_ok=True)  # far quicker than truncating
        (tmp_path / "in").write_bytes(data if isinstance(data, bytes) else data.encode())
        return list(stream.read_stream(str(tmp_path / "in")))

    return read


@pytest.mark.parametrize("text", [PLAIN, MATRIX, DAY, INSTANCE, INSTANCE + DAY + INSTANCE * 2], ids=range(5))
def test_what_is_read_is_written_back_the_same(read, text):
    assert stream_of(*read(text)) == text


def test_a_saved_stream_opens_whole_and_still_means_the_same(read):
    fronts = read(SAVED)
    assert stream_of(*fronts) == SAVED and len(fronts) == 4
    assert stream_of(*map(recomputed, fronts)) == SAVED


def test_routes_go_to_the_first_technicians_unless_they_are_named(read):
    named, unnamed = (read(text)[1] for text in (SAVED, SAVED.replace(TEAM, "")))
    assert (named.solutions[0].technicians, unnamed.solutions[0].technicians) == ((1, 0), (0, 1))


def test_a_day_keeps_every_field_and_its_users_text(read):
    day = random_day(1, 4, required=0.5, max_cost=70)
    odd = replace(day.customers[0], id="007", extra={"näme\n": '"</script>\u2028\x1b[2J 東京'})
    day = replace(day, customers=(odd, *day.customers[1:])).without({3: "why"})
    copy = read(stream_of(day))[0].instance
    assert vars(copy.travel) == vars(day.travel)
    for name in set(Instance.__dataclass_fields__) - {"travel"}:
        assert getattr(copy, name) == getattr(day, name)


def test_a_solution_line_has_the_users_ids_and_whole_numbers():
    text = stream_of(front_of(worked_example(travel=Travel(rounding="ceil"))))
    expected = (
        '{"type":"solution","cost":49,"latency":42,"profit":58,"duration":49,"served":2,"routes":[[2,3]]}'
    )
    assert text.splitlines()[1] == expected


def test_figures_beyond_64_bits_pass_through(read):
    far = replace(worked_example(), customers=tuple(Site(n, (n % 2 * 1e12, 0)) for n in (2, 3, 4)))
    text = stream_of(front_of(replace(far, travel=Travel(detour=1000, speed=0.001))))
    assert read(text)[0].solutions[0].duration == pytest.approx(1.2e20)
    assert stream_of(*read(text)) == text


def test_solutions_may_be_filtered_out_and_fronts_may_share_an_instance(read):
    fronts = read(INSTANCE + CLOSING + SOLUTION + CLOSING)
    assert [(len(front.solutions), stream.is_bare(front)) for front in fronts] == [(0, False), (1, False)]


@pytest.mark.parametrize(
    "data",
    [gzip.compress(PLAIN.encode()), f"\ufeff{PLAIN}", PLAIN.replace("\n", "\r\n\n"), PLAIN.rstrip()],
    ids=["gzip", "BOM", "CRLF and blank lines", "no last newline"],
)
def test_other_ways_of_saving_give_the_same(read, data):
    assert stream_of(*read(data)) == PLAIN


BAD = {
    "the input is empty": " \n",
    "cut off: the last solutions": INSTANCE + SOLUTION,
    "line 3: cut off": INSTANCE + SOLUTION + PLAIN,
    "line 2: bad JSON .* cut off": INSTANCE + SOLUTION[:30],
    "line 1: not a UTF-8 stream": "NAME : a280\n",
    "line 1: not valid UTF-8": PLAIN.replace("example", "Peña").encode("cp1252"),
    "line 1: not a JSON object": "280\n",
    "line 1: a solution line comes before any instance": SOLUTION + CLOSING,
    "line 2: unknown type 'plan'": INSTANCE + '{"type":"plan"}\n',
    "format 3, .* upgrade": PLAIN.replace('"format":1', '"format":3,"novelty":1'),
    '"format" is 1.0; give a whole number': PLAIN.replace('"format":1', '"format":1.0'),
    "unknown key 'opne'": PLAIN.replace('"open"', '"opne"'),
    "line 1: bad JSON .* NaN": PLAIN.replace('"x":49', '"x":NaN'),
    r'customers\[0\]: "x" is null': PLAIN.replace('"x":49', '"x":null'),
    "id 2: a coordinate is 1e": PLAIN.replace('"x":49', f'"x":{10**30}'),
    '"id" is 1e.30; give a whole number or a text': PLAIN.replace('"id":2', f'"id":{10**30}'),
    "distances: from 0 to 1 is -": MATRIX.replace("[[0,", "[[0,-"),
    r"distances\[0\] is .*; give 4 numbers": MATRIX.replace("[[0,", "[[true,"),
    "id 3 is repeated": PLAIN.replace('"id":2', '"id":3'),
    "line 2: a route repeats id 2": PLAIN.replace("[[2,3]]", "[[2,3,2]]"),
    "holds 9, which is not a customer": PLAIN.replace("[[2,3]]", "[[9]]"),
    "holds '2', which is not a customer": PLAIN.replace("[[2,3]]", '[["2"]]'),
    "holds 2.0": PLAIN.replace("[[2,3]]", "[[2.0]]"),
    "leave the depot out": PLAIN.replace("[[2,3]]", "[[1,2]]"),
    "a route is empty": PLAIN.replace("[[2,3]]", "[[]]"),
    '"profit" is 1e.308': PLAIN.replace('"profit":58', '"profit":1e308'),
    "line 2: ": PLAIN.replace("[[2,3]]", "[" * 1020 + "]" * 1020),
    "one list of ids for the one technician": PLAIN.replace("[[2,3]]", "[[2],[3]]"),
    "give 1 to 3 lists of ids": SAVED.replace("[[1,2],[3]]", "[]"),
    "two routes hold id 2": SAVED.replace("[[1,2],[3]]", "[[1,2],[2]]"),
    "holds 'Van'; give the instance's names": SAVED.replace(TEAM, TEAM.replace("West van", "Van")),
    "none twice": SAVED.replace(TEAM, TEAM.replace("West", "North")),
    "one name for each route": SAVED.replace(TEAM, ',"technicians":["West van"]'),
    '"vehicles" is 1, but "routes" holds 2': SAVED.replace('"vehicles":2', '"vehicles":1'),
    '"risk" is missing': SAVED.replace('"risk":', '"other":'),
    "give a count from 1 to 1,000": SAVED.replace('"technicians":3', '"technicians":1000000000'),
    '"skills" is .*; give a list of texts': SAVED.replace('["gas"]', "[1]"),
    "seconds is -1": PLAIN.replace('"seconds":1.5', '"seconds":-1'),
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_stream_is_refused_with_its_place(read, words):
    with pytest.raises(InputError, match=f"/in: .*{words}"):
        read(BAD[words])


def test_a_line_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(stream, "MAX_INPUT_BYTES", 100)
    with pytest.raises(InputError, match="line 1: longer than the limit"):
        read(PLAIN)


def test_a_line_past_the_limit_is_not_written(monkeypatch):
    monkeypatch.setattr(stream, "MAX_INPUT_BYTES", 100)
    with pytest.raises(InputError, match="example: its line would be longer than the limit"):
        stream_of(worked_example())


def test_a_front_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(stream, "MAX_FRONT_SOLUTIONS", 2)
    assert len(read(INSTANCE + SOLUTION * 2 + CLOSING)[0].solutions) == 2
    with pytest.raises(InputError, match="line 4: the limit for a front is 2 solutions"):
        read(INSTANCE + SOLUTION * 3 + CLOSING)


@pytest.mark.parametrize("chunk", [1, 7, len(INSTANCE) - 1, len(INSTANCE)])
def test_long_lines_are_read_in_pieces(read, monkeypatch, chunk):
    monkeypatch.setattr(files, "_CHUNK", chunk)
    assert stream_of(*read(PLAIN * 2)) == PLAIN * 2


def test_a_long_line_keeps_a_matrix_that_is_not_its_travel(read, monkeypatch):
    monkeypatch.setattr(stream_line, "LONG_LINE", 10)
    opening = MATRIX.splitlines(keepends=True)[0]
    text = opening + '{"type":"front","label":"x","stages":[{"distances":[[1,2],[3,4]]}]}\n'
    assert stream_of(*read(text)) == text
    with pytest.raises(InputError, match="cut off"):
        read(opening[:-20])


def test_a_cut_never_gives_a_smaller_front(read):
    for end in range(len(INSTANCE) + 1, len(PLAIN) - 1):
        with pytest.raises(InputError):
            read(PLAIN[:end])


def slots(value):
    """Every (container, key) inside `value`."""
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


def test_an_edited_stream_is_refused_or_fit_to_use(read):
    odd = [None, True, 0, -1, 2, 0.5, 1e12, 1e99, 1e308, 2**64 - 1, "", "geo", "matrix", [], [[]], [1], {}]
    rng, refused = random.Random(0), 0
    for text in [PLAIN, MATRIX, DAY, SAVED] * 300:
        lines = records(text)
        (holder, key), (other, other_key) = rng.sample(list(slots(lines)), 2)
        if rng.random() < 0.2:
            del holder[key]
        else:
            holder[key] = orjson.loads(orjson.dumps(rng.choice([*odd, *[other[other_key]] * 5])))
        try:
            fronts = read(b"\n".join(map(orjson.dumps, lines)))
        except InputError:
            refused += 1
            continue
        for front in fronts:
            written = stream_of(front, recomputed(front))
            assert stream_of(*read(written)) == written
    assert 600 < refused < 1150
