import base64
import socket
import threading

import pytest

from motsrpp.errors import InputError, ServiceError
from motsrpp.maps import osrm_client
from motsrpp.maps.osrm_client import Server
from tests.osrm_support import send, stand_in

PLACES = [(43.7, 7.4), (-0.00001, -5.0)]
OK = {"code": "Ok"}


@pytest.fixture(autouse=True)
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr(osrm_client, "sleep", taken.append)
    return taken


def failure(url, **options):
    with pytest.raises(ServiceError) as caught:
        Server(url, **options).ask("table", PLACES, {})
    return str(caught.value)


def test_a_request_has_lon_first_and_keeps_the_urls_prefix_key_and_login():
    with stand_in(lambda request: send(request, OK)) as server:
        url = server.url.replace("//", "//van:p%40ss@") + "/my maps/?key=k1"
        assert Server(url, profile="bike").ask("route", PLACES, {"a": "b"}) == OK
    (request,) = server.requests
    assert request.path == (
        "/my%20maps/route/v1/bike/7.400000,43.700000;-5.000000,-0.000010?a=b&generate_hints=false&key=k1"
    )
    assert request.headers["Authorization"] == "Basic " + base64.b64encode(b"van:p@ss").decode()


@pytest.mark.parametrize(
    "url",
    [
        "",
        "127.0.0.1:5000",
        "file:///hunter2",
        "ftp://van:hunter2@127.0.0.1",
        "http://",
        "http://van:hunter2@",
        "http://van:hunter2/x@127.0.0.1",
        "http://127.0.0.1:12#hunter2@127.0.0.1",
        "http://van:hunter2@127.0.0.1:99999",
        "http://van:hunter2@[::1",
        "http://van:hunter2@two words",
        "http://van:hunter2\udcff@127.0.0.1",
    ],
)
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError, match="--osrm: give a URL") as caught:
        Server(url)
    assert "hunter2" not in str(caught.value)


def test_a_bad_profile_is_refused():
    with pytest.raises(InputError, match="--profile"):
        Server("http://127.0.0.1", profile="a/b")


def test_secrets_that_the_server_repeats_are_hidden():
    def echo(request):
        said = f"p@ss {request.headers['Authorization']} {request.path[:8]} {request.path[-10:]}"
        send(request, {"code": "InvalidUrl", "message": said}, 400)

    with stand_in(echo) as server:
        message = failure(server.url.replace("//", "//van:p%40ss@") + "/t0ken?key=s3cret")
    assert message.startswith(f"OSRM at {server.url}: HTTP 400, 'InvalidUrl: *** Basic *** /***/t key=***'")


def test_a_busy_server_is_tried_again_after_a_bounded_pause(pauses):
    replies = iter([(503, {}), (429, {"Retry_After": 86400}), (502, {}), (200, {})])

    def respond(request):
        status, headers = next(replies)
        send(request, OK, status, **headers)

    with stand_in(respond) as server:
        assert Server(server.url, retries=3).ask("table", PLACES, {}) == OK
    assert pauses == [0.5, 30, 2]


@pytest.mark.parametrize(
    ("respond", "tries", "words"),
    [
        (lambda r: send(r, b"down", 503), 3, "HTTP 503 (3 tries)"),
        (lambda r: None, 3, "cut off or is not HTTP"),
        (lambda r: r.wfile.write(b"hello\r\n"), 3, "cut off or is not HTTP"),
        (lambda r: send(r, OK, Content_Length=99), 3, "cut off or is not HTTP"),
        (lambda r: send(r, {"code": "TooBig"}, 400), 1, "lower --request-size"),
        (lambda r: send(r, b"", 414), 1, "lower --request-size"),
        (lambda r: send(r, {"code": "NoTable"}), 1, "NoTable"),
        (lambda r: send(r, b"", 401), 1, "check the password"),
        (lambda r: send(r, b"", 302, Location="/elsewhere"), 1, "a redirect"),
        (lambda r: send(r, b"<html>", 404), 1, "HTTP 404 with an answer that is not OSRM's"),
        (lambda r: send(r, [1]), 1, "not OSRM's"),
        (lambda r: send(r, {"code": []}), 1, "not OSRM's"),
        (lambda r: send(r, b" " * 2000), 1, "over the limit"),
    ],
)
def test_only_faults_that_may_pass_are_tried_again(respond, tries, words, monkeypatch):
    monkeypatch.setattr(osrm_client, "MAX_ANSWER_BYTES", 1000)
    with stand_in(respond) as server:
        assert words in failure(server.url)
    assert len(server.requests) == tries


def test_an_endless_trickle_runs_out_of_time():
    over = threading.Event()

    def trickle(request):
        request.wfile.write(b"HTTP/1.0 200 OK\r\nX-Slow: ")
        while not over.wait(0.01):
            request.wfile.write(b"x")

    with stand_in(trickle) as server:
        message = failure(server.url, timeout=0.2, retries=0)
        over.set()
    assert "no whole answer within 0.2 s (1 try)" in message


def test_a_closed_port_and_a_server_without_tls_are_reported():
    with stand_in() as server, socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        assert "Connection refused (3 tries)" in failure(f"http://127.0.0.1:{closed.getsockname()[1]}")
        assert "(1 try)" in failure(server.url.replace("http", "https"), retries=0, timeout=0.5)
    assert not server.requests
