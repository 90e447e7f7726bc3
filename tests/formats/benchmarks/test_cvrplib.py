import csv

import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.load import load_instance
from motsrpp.formats.benchmarks.tsplib import read_tsplib
from tests.support import DATA, needs_data

VRP = """\
NAME : made-up-k2
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 0 5
DEMAND_SECTION
1 4
2 0
4 7
3 6
DEPOT_SECTION
2
-1
EOF
"""
BACKHAULS = VRP.replace("DEPOT_SECTION", "BACKHAUL_SECTION\n1 3\nDEPOT_SECTION")


def test_demands_follow_their_nodes_and_the_fleet_is_free():
    instance = read_tsplib(VRP.replace("CAPACITY", "VEHICLES : 2\nCAPACITY").encode())
    assert [(site.id, site.demand) for site in instance.customers] == [(1, 4), (3, 6), (4, 7)]
    assert (instance.capacity, len(instance.technicians), instance.open) == (10, 3, False)


def test_a_route_length_counts_the_service_time():
    instance = read_tsplib(VRP.replace("CAPACITY", "DISTANCE : 50\nSERVICE_TIME : 2\nCAPACITY").encode())
    assert (instance.shift, [site.service for site in instance.nodes]) == (50, [0, 2, 2, 2])


def test_an_open_file_is_open_and_has_no_backhauls():
    instance = read_tsplib(BACKHAULS.replace("CVRP", "OVRP").encode())
    assert instance.open and instance.customers == read_tsplib(VRP.encode()).customers


BAD = {
    "BACKHAUL_SECTION needs backhauls": BACKHAULS,
    "needs pickups and deliveries": VRP.replace("DEPOT_SECTION", "PICKUP_AND_DELIVERY_SECTION"),
    "TYPE 'VRPB' is not supported": VRP.replace("CVRP", "VRPB"),
    "CAPACITY is missing": VRP.replace("CAPACITY : 10\n", ""),
    "capacity is -10": VRP.replace(": 10", ": -10"),
    "DEMAND_SECTION lacks node 4": VRP.replace("4 7\n", ""),
    "id 4: demand is -7": VRP.replace("4 7", "4 -7"),
    "VEHICLES is read only beside": VRP.partition("DEMAND")[0]
    .replace("CVRP", "TSP")
    .replace("CAPACITY", "VEHICLES"),
}


@pytest.mark.parametrize("words", BAD)
def test_what_cannot_be_honoured_is_refused_by_name(words):
    with pytest.raises(InputError, match=words):
        read_tsplib(BAD[words].encode())


def rows_of(folder):
    return list(csv.DictReader((DATA / folder / "best.csv").read_text().splitlines()))


@needs_data
def test_the_public_open_files_load():
    for row in rows_of("ovrp"):
        instance = load_instance(DATA / "ovrp" / row["file"])
        assert instance.open and instance.size == int(row["nodes"]) - 1
        assert len(instance.technicians) >= int(row["vehicles"])
        assert sum(site.demand for site in instance.customers) <= int(row["vehicles"]) * instance.capacity


@needs_data
def test_the_public_team_files_load_by_name(monkeypatch):
    monkeypatch.setenv("TSRPP_DATA", str(DATA / "team-trpp"))
    for row in rows_of("team-trpp"):
        instance = load_instance(row["file"])
        assert (instance.size, len(instance.technicians)) == (int(row["customers"]), int(row["technicians"]))
