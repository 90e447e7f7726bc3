"""A small, good file of each format that tsrpp-gen reads."""

import datetime
import json
from io import BytesIO

import openpyxl

TSPLIB = """\
NAME: small
TYPE: OP
DIMENSION: 4
COST_LIMIT: 90
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 10.5 3
3 4 20
4 7 7
NODE_SCORE_SECTION
1 0
2 5
3 9
4 2
DEPOT_SECTION
1
-1
EOF
"""
EXPLICIT = """\
TYPE: TSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW
EDGE_WEIGHT_SECTION
0 4 0
5 6 0
DISPLAY_DATA_SECTION
1 0 0
2 4 0
3 0 5
"""
CVRPLIB = TSPLIB.replace("TYPE: OP", "TYPE: CVRP\nCAPACITY: 10\nDISTANCE: 80\nSERVICE_TIME: 2").replace(
    "NODE_SCORE", "DEMAND"
)
XY_PROFIT = "3 2\n0 0 0\n10 3 50\n4 20 90\n7 7 20\n"
JOBS = """\
id,lat,lon,profit,service (min),earliest,latest,required,skills,demand,name
A,37.381,-5.985,120.5,90,09:00,14:30,yes,gas,2,Peña
B,37.39,-5.99,20,1h,,,no,,1,"Bar, Sur"
C,37.4,-5.97,35,0:15,10:00,,,electric,3,Ito
"""
PLANE_JOBS = "Monday\n\nJob;X;Y;Price;Time window\nA;1,5;2;1.200,50 €;9-12\nB;3;4;7;\nTotal;;;1.207,50;\n"
TEAM = """\
name,lat,lon,end,start,finish,hours,skills
Ana,37.39,-5.98,A,08:00,16:00,,gas;electric
Bo,,,,09:30,,6h,all
"""
LABELLED = ",depot,A,B,C\ndepot,0,2,3,4\nA,2,0,1.5,3\nB,3,1,0,2\nC,4,3,2,0\n"
PLAIN = "0 2 3 4\n2 0 1.5 3\n3 1 0 2\n4 3 2 0\n"
JSON_MATRIX = "[[0, 2, 3, 4], [2, 0, 1.5, 3], [3, 1, 0, 2], [4, 3, 2, 0]]"
_PLACES = {"A": [-5.985, 37.381], "B": [-5.99, 37.39]}
JSON_LINES = "".join(
    json.dumps({"id": job, "lat": lat, "lon": lon, "profit": 5, "window": "9-12", "tags": ["x"]}) + "\n"
    for job, (lon, lat) in _PLACES.items()
)
GEOJSON = json.dumps(
    {
        "type": "FeatureCollection",
        "crs": {"properties": {"name": "EPSG:4326"}},
        "features": [
            {"id": job, "geometry": {"type": "Point", "coordinates": at}, "properties": {"profit": 5}}
            for job, at in _PLACES.items()
        ],
    }
)
_RINGS = [[[-6, 37], [-5, 37], [-5, 38], [-6, 38], [-6, 37]], [[-5.5, 37.5], [-5.4, 37.5], [-5.4, 37.6]]]
AREA = json.dumps({"features": [{"geometry": {"type": "MultiPolygon", "coordinates": [_RINGS]}}]})
EXPORT = """\
WO#;Site lat;Site lng;Quote;Est. duration;Appointment;Visit date;Due by;Created;Status;Priority;Engineer
A;37,381;-5,975;80,- €;PT1H;9-12, 2-4pm;15/02/2027;;2027-02-10T09:00:00Z;Open;High;Ana
2;37,409;-5,990;65;1,5 Std.;before 12;;16 Feb 2027 15:00;1802000000;New;low;
3;37,399;-5,980;FOC;45 mn;AM;17/02/2027;;;Cancelled;;
"""
WEEK_TEAM = """\
name,hours,capacity,max jobs,break,pace,cost per km,days,days off
Ana,8-4,9,4,30m@12:00-13:00,1.2,0.3,Mon-Fri,2027-02-16 to 2027-02-17
Bo,09:00-17:30,,,none,,,,
"""
KML = """<kml><Placemark><name>a</name><ExtendedData><Data name="price"><value>5</value></Data></ExtendedData>
<Point><coordinates>-5.975,37.381,0</coordinates></Point></Placemark></kml>"""
VROOM = """{"vehicles": [{"id": 1, "start": [-5.98, 37.39], "start_index": 0, "end": [-5.98, 37.39],
"end_index": 0, "time_window": [28800, 57600], "capacity": [4], "skills": [1], "max_tasks": 3,
"costs": {"fixed": 5}, "breaks": [{"id": 1, "service": 600, "time_windows": [[43200, 46800]]}]}],
"jobs": [{"id": 1, "location": [-5.97, 37.38], "location_index": 1, "service": 600, "delivery": [1],
"priority": 5, "time_windows": [[32400, 54000]]}], "matrices": {"car": {"durations": [[0, 60], [90, 0]]}}}
""".replace("\n", " ")
PAIRS = "from,to,metres,minutes\ndepot,A,1500,4\nA,depot,1700,5\n"


def workbook():
    book = openpyxl.Workbook()
    for row in (
        ["id", "lat", "lon", "profit", "service", "earliest", "latest", "required"],
        ["A", 37.381, -5.985, 12.5, datetime.timedelta(minutes=45), datetime.time(9), 0.75, True],
        ["B", 37.39, -5.99, 20, 30, None, datetime.datetime(2025, 3, 3, 15), False],
    ):
        book.active.append(row)
    book.active.merge_cells("F2:F3")
    book.save(file := BytesIO())
    return file.getvalue()
