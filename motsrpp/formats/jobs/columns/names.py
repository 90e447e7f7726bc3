"""What people call the columns of a job list.

Names are compared in lower case, without accents, spaces, punctuation and units. Each field has its
own name, then synonyms, then loose synonyms; a name of an earlier kind wins over a later one.
"""

SYNONYMS = {
    "id": (
        "jobid jobno jobnumber jobref orderid orderno ordernumber workorder workorderid ticketid ticketno "
        "ticketnumber taskid stopid requestid visitid identifier",
        "job order ticket ref reference no nr number code codigo referencia customerid",
    ),
    "lat": ("latitude latitud latitudine breitengrad gpslat gpslatitude", "breite"),
    "lon": ("longitude lng long longitud longitudine langengrad gpslon gpslng gpslongitude", "lange"),
    "latlon": ("latlng latlong latitudelongitude", "coordinates coords gps coordenadas"),
    "x": ("xcoord xcoordinate coordx easting", ""),
    "y": ("ycoord ycoordinate coordy northing", ""),
    "profit": (
        "profits prize reward beneficio ganancia gewinn benefice lucro",
        "price value revenue amount fee score income margin payment precio importe valor preis prix preco",
    ),
    "service": (
        "servicetime serviceduration duration jobduration visitduration timeonsite onsitetime worktime "
        "estimatedduration duracion tiempodeservicio dauer duree duracao",
        "minutes mins min hours hrs minutos servicio",
    ),
    "earliest": (
        "earlieststart earliesttime earliestarrival windowstart windowfrom windowopen timewindowstart "
        "twstart readytime notbefore availablefrom timefrom fromtime",
        "from start starttime open opens ready after desde von",
    ),
    "latest": (
        "lateststart latesttime latestarrival windowend windowto windowclose timewindowend "
        "twend duetime notafter availableto availableuntil timeto totime",
        "to until end endtime close closes due deadline before hasta bis",
    ),
    "window": ("timewindow timeslot arrivalwindow", "slot franja zeitfenster"),
    "required": (
        "mandatory must mustdo mustvisit isrequired compulsory obligatorio obligatoire obrigatorio pflicht",
        "",
    ),
    "skills": (
        "skill skillset requiredskill requiredskills skillrequired skillsrequired skillneeded skillsneeded "
        "qualification qualifications habilidad habilidades qualifikation competence competences",
        "trade trades especialidad",
    ),
    "demand": ("demands demanda bedarf demande", "load quantity qty weight volume carga cantidad menge"),
}
FIELDS = tuple(SYNONYMS)
OWN, SYNONYM, LOOSE = range(3)
MEANINGS = {
    name: (field, rank)
    for field, synonyms in SYNONYMS.items()
    for rank, names in enumerate((field, *synonyms))
    for name in names.split()
}

# Minutes in each unit that a header may name, as in "Duration (h)" or "service_seconds".
TIME_UNITS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "horas", "std"), 60.0),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes", "minutos"), 1.0),
    **dict.fromkeys(("s", "sec", "secs", "seconds"), 1 / 60),
}
CURRENCY_CODES = "eur usd gbp chf cad aud nzd jpy cny inr mxn brl ars clp cop zar sek nok dkk pln czk huf ron"
OTHER_UNITS = frozenset(f"deg degrees dd wgs84 euro euros {CURRENCY_CODES}".split())
