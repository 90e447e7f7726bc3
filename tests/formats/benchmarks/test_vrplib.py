import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.fleet import has_free_fleet, with_closing_time, with_fleet_of
from motsrpp.formats.benchmarks.load import load_instance
from motsrpp.formats.benchmarks.tsplib import read_tsplib
from motsrpp.model.evaluate import evaluate
from motsrpp.model.solution import Front
from tests.support import DATA, needs_data, stream_of

# Made up. Node 3 is 3.16 from node 1, so that each rounding gives another distance.
VRPTW = """NAME : made-up
TYPE : VRPTW
DIMENSION : 4
VEHICLES : 2
CAPACITY : 10
SERVICE_TIME : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 40
3 1 3
4 0 20
DEMAND_SECTION
1 0
2 4
3 5
4 6
TIME_WINDOW_SECTION
1 0 200
2 0 200
3 100 120
4 20 60
DEPOT_SECTION
1
-1
EOF
"""


def edited(*sections, **keywords):
    """VRPTW with more sections, and with these keywords added, changed or, for None, removed."""
    lines = [line for line in VRPTW.splitlines()[:-1] if line.split()[0] not in keywords]
    head = [f"{name}: {value}" for name, value in keywords.items() if value is not None]
    return "\n".join([*head, *lines, *sections])


def read(text):
    return read_tsplib(text.encode())


def rules_broken(instance, routes, technicians=None):
    return {violation.rule for violation in evaluate(instance, routes, technicians).violations}


SITES = edited(
    "CAPACITY_SECTION\n1 6\n2 12\nVEHICLES_ALLOWED_CLIENTS_SECTION\n2 2 3\n1 2 4",
    "SERVICE_TIME_SECTION\n1 0\n2 7\n3 8\n4 9",
    TYPE="SDVRPTW",
    CAPACITY=None,
    SERVICE_TIME=None,
    VEHICLES_MAX_DURATION=120,
)
DEPOTS = edited("VEHICLES_DEPOT_SECTION\n1 2\n2 1", TYPE="MDVRPTW", SERVICE_TIME=0).replace("-1", "2")


def test_windows_are_posed_as_published():
    instance = read(VRPTW)
    assert (instance.objectives, instance.capacity, instance.shift) == (("cost",), 10, 200)
    assert list(instance.days_of) == ["1", "2"] and instance.required_nodes == (1, 2, 3)
    jobs = [(site.id, site.demand, site.service, site.earliest, site.latest) for site in instance.customers]
    assert jobs == [(2, 4, 5, 0, 200), (3, 5, 5, 100, 120), (4, 6, 5, 20, 60)]
    assert not rules_broken(instance, [[3, 1], [2]])
    assert rules_broken(instance, [[2, 1], [3]]) == {"shift"}  # back at 206.9


@pytest.mark.parametrize(
    ("keywords", "distance"),
    [
        ({}, 3.1),
        ({"TYPE": "CVRP"}, 3.1),
        ({"TYPE": "TSPTW"}, 3),
        ({"TYPE": "CVRPTW", "EDGE_WEIGHT_TYPE": "FLOOR_2D", "SCALE": 10}, 3.1),
        ({"TYPE": "CVRPTW", "EDGE_WEIGHT_TYPE": "FLOOR_2D", "SCALE": 100}, 3.16),
        ({"TYPE": "CVRPTW", "EDGE_WEIGHT_TYPE": "EXACT_2D", "SCALE": 10000}, 10**0.5),
        ({"TYPE": "MDVRPTW"}, 10**0.5),
    ],
)
def test_each_dialect_has_its_rounding(keywords, distance):
    assert read(edited(**keywords)).distance(0, 2) == pytest.approx(distance)


def test_prizes_are_weighed_against_distance_and_a_customer_without_one_is_required():
    instance = read(edited("PRIZE_SECTION\n1 0\n2 90\n3 0\n4 55", TYPE="PCVRPTW"))
    assert (instance.objectives, instance.required_nodes) == (("net",), (2,))
    assert evaluate(instance, [[3], [2]]).solution.net == pytest.approx(55 - 40 - 6.2)


def test_vehicles_have_their_own_capacity_and_customers_and_choose_when_to_leave():
    instance = read(SITES)
    assert [site.technicians for site in instance.customers] == [(), ("2",), ("1",)]
    assert [vehicle.capacity for vehicle in instance.vehicle_types] == [6, 12]
    assert [site.service for site in instance.customers] == [7, 8, 9]
    assert not rules_broken(instance, [[3], [1, 2]])
    assert evaluate(instance, [[2]], [1]).solution.duration == pytest.approx(8 + 2 * 10**0.5)
    assert rules_broken(instance, [[3], [2, 1]]) == {"finish"}
    assert rules_broken(instance, [[1, 2], [3]]) == {"capacity", "technician"}


def test_each_vehicle_keeps_to_its_depot_and_its_hours():
    instance = read(DEPOTS)
    assert [site.id for site in instance.customers] == [3, 4]
    costs = [evaluate(instance, [[2]], [who]).solution.cost for who in (0, 1)]
    assert costs == pytest.approx([2 * 1300**0.5, 40])
    late = read(DEPOTS.replace("2 0 200", "2 30 150"))
    assert [(vehicle.begin, vehicle.finish) for vehicle in late.vehicle_types] == [(30, 150), (0, 200)]


def test_a_matrix_has_a_row_for_each_depot_also_after_the_fleet_is_resized():
    rows = "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 3\n4 0 5 6\n7 8 0 9\n10 11 12 0"
    instance = with_fleet_of(read(f"{DEPOTS.replace('EUC_2D', 'EXPLICIT')}\n{rows}"), 3)
    assert [evaluate(instance, [[2]], [who]).solution.cost for who in range(3)] == [17, 13, 17]


def test_a_depot_that_opens_late_starts_the_clock():
    instance = read(VRPTW.replace("1 0 200", "1 45 200"))
    assert (instance.start, instance.finish, instance.shift) == (45, 200, None)
    assert "window" in rules_broken(instance, [[3]])


def test_a_closing_time_holds_when_routes_may_leave_later():
    closing, sites = with_closing_time(read(VRPTW)), with_closing_time(read(SITES))
    assert [(closing.shift, closing.finish), (sites.shift, sites.finish)] == [(None, 200), (120, 200)]


def test_the_fleet_is_free_only_without_a_number():
    assert has_free_fleet(read(edited(VEHICLES=None))) and not has_free_fleet(read(VRPTW))


def test_a_larger_fleet_repeats_the_vehicles_and_a_smaller_must_reach_everyone():
    instance = with_fleet_of(read(SITES), 3)
    assert [vehicle.capacity for vehicle in instance.vehicle_types] == [6, 12, 6]
    assert [site.technicians for site in instance.customers] == [(), ("2",), ("1", "3")]
    with pytest.raises(InputError, match="only vehicle 2 may serve 3; give at least 2"):
        with_fleet_of(read(SITES), 1)


BAD = {
    "RELEASE_TIME_SECTION needs release times": edited("RELEASE_TIME_SECTION\n1 0"),
    "VEHICLES_MAX_DISTANCE needs": edited(VEHICLES_MAX_DISTANCE=90),
    "'NEW_RULE_SECTION' is no known keyword": edited("NEW_RULE_SECTION\n1 0"),
    "BACKHAUL_SECTION needs": edited("BACKHAUL_SECTION\n2 -1"),
    "DISTANCE beside time windows": edited(DISTANCE=90),
    "PRIZE_SECTION is missing": edited(TYPE="PCVRPTW"),
    "TIME_WINDOW_SECTION is missing": VRPTW.partition("TIME_W")[0],
    "TIME_WINDOW_SECTION: node 3: latest is 90": VRPTW.replace("100 120", "100 90"),
    "go together": edited(CAPACITY=None),
    "CAPACITY and CAPACITY_SECTION give the same rule": edited("CAPACITY_SECTION\n1 6\n2 12"),
    "CAPACITY_SECTION lacks vehicle 2": SITES.replace("\n2 12", ""),
    "there is no vehicle 3": SITES.replace("\n2 12", "\n3 12"),
    "VEHICLES is missing": SITES.replace("VEHICLES : 2\n", ""),
    "VEHICLES is '0'": edited(VEHICLES=0),
    "lets no vehicle serve node 4": SITES.replace("1 2 4", "1 2"),
    "vehicle 1: there is no node 9": SITES.replace("1 2 4", "1 2 4 9"),
    "needs loading times": SITES.replace("1 0\n2 7", "1 3\n2 7"),
    "node 3 is no depot": DEPOTS.replace("1 2\n2 1", "1 3\n2 1"),
    "several depots, but no": VRPTW.replace("-1", "2"),
    "FLOOR_2D is read with SCALE 10 or 100": edited(EDGE_WEIGHT_TYPE="FLOOR_2D"),
    "SCALE is not supported beside EUC_2D": edited(SCALE=10),
}


@pytest.mark.parametrize("words", BAD)
def test_what_cannot_be_honoured_is_refused_by_name(words):
    with pytest.raises(InputError, match=words):
        read(BAD[words])


@needs_data
@pytest.mark.parametrize(
    ("file", "rounding"),
    [
        ("solomon/RC208.vrptw", "floor1"),
        ("vrptw/R2_10_3.vrp", "floor1"),
        ("pcvrptw/C1_10_4.vrp", "floor1"),
        ("sdvrptw/PR07.vrp", "none"),
        ("mdvrptw/PR17A.vrp", "none"),
    ],
)
def test_public_files_are_read_as_the_vrplib_package_reads_them(file, rounding):
    theirs = pytest.importorskip("vrplib").read_instance(DATA / file, compute_edge_weights=False)
    ours = load_instance(DATA / file)
    assert (ours.travel.rounding, len(ours.technicians)) == (rounding, theirs["vehicles"])
    assert ours.size == theirs["dimension"] - len(theirs.get("depot", [0]))
    for site in ours.customers:
        row = site.id - 1
        assert [*site.at, site.demand] == [*theirs["node_coord"][row], theirs["demand"][row]]
        assert [site.earliest, site.latest] == list(theirs["time_window"][row])
        assert site.profit == (theirs["prize"][row] if "prize" in theirs else 1)
        for number, allowed in enumerate(theirs.get("vehicles_allowed_clients", ()), 1):
            assert (site.id in allowed) == (not site.technicians or str(number) in site.technicians)
    homes = [ours.nodes[vehicle.first_node].id for vehicle in ours.vehicle_types]
    assert homes == list(theirs.get("vehicles_depot", [1] * len(homes)))


@needs_data
@pytest.mark.parametrize("file", ["solomon/R201.vrptw", "sdvrptw/PR01.vrp", "mdvrptw/PR11A.vrp"])
def test_pyvrp_and_our_evaluator_agree_on_a_plan_and_on_its_reverse(file, tmp_path):
    pyvrp = pytest.importorskip("pyvrp")
    from tests.benchmarks.pipeline import Failure
    from tests.benchmarks.pyvrp_files import confirm, model

    instance = load_instance(DATA / file)
    problem = model(DATA / file, len(instance.technicians))
    best = pyvrp.solve(problem.data, pyvrp.stop.MaxIterations(150), collect_stats=False).best
    idle, routes = problem.vehicles(), {}
    for route in best.routes():
        ids = [stop.idx + problem.first_id for stop in route.schedule() if stop.is_client()]
        routes[idle[route.vehicle_type()].pop()] = [instance.node_of[job] for job in ids]

    def confirmed(plan):
        found = evaluate(instance, list(plan), list(routes))
        (tmp_path / "plan").write_text(stream_of(Front(instance, (found.solution,))))
        try:
            confirm(DATA / file, len(instance.technicians), tmp_path / "plan")
        except Failure:
            return not found.violations, False
        return not found.violations, True

    assert confirmed(routes.values()) == (True, True)
    assert confirmed(route[::-1] for route in routes.values()) == (False, False)
