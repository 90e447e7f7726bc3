"""The words of addresses in English, German, French, Spanish, Portuguese, Italian and Dutch.

They are in lower case and without accents. In each group, the first word stands for all the others.
"""


def _groups(text: str) -> dict[str, str]:
    return {word: group.split()[0] for group in text.split(",") for word in group.split()}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# "St" may be a street or a saint, and "Dr" a drive or a doctor, so each pair is one group.
STREET_TYPES = _groups(
    """strasse street straat str st strae, avenue avenida ave av avda avd aven avn,
    boulevard blvd bd bld boul bvd blv, road rd, drive dr drv, lane ln laan, court ct crt,
    platz place pl plaza plz pza plein piazza pzza praca pca, terrace ter terr tce, circle cir circ,
    crescent cres cr, highway hwy, parkway pkwy pky, freeway fwy, expressway expy, turnpike tpke, square sq,
    trail trl, way wy, alley aly, close cl, gardens gdns, grove gr grv, crossing xing, cove cv, loop lp,
    parade pde, route rte rt, rue rua r, chemin ch chem, impasse imp, allee all, quai qu, cours crs,
    faubourg fbg, passage pass psg, promenade prom, escalier esc, calle c cll, carrera cra, carretera ctra,
    camino cno, paseo pso, ronda rda, travessa travesia tv trav, estrada estr, largo lgo, via v, viale vle,
    corso cso, vicolo vic, weg wg, gasse"""
)
COMPASS = _groups(
    """north n nord norte, south s sud sur sul, east e est este, west w ouest oeste ovest, northeast ne,
    northwest nw, southeast se, southwest sw"""
)
TITLES = _groups(
    """strasse saint sankt sint sainte ste, drive doctor doktor docteur doutor dottor dott, mount mt,
    fort ft, heights hts, point pt, junior jr, professor profesor professeur prof, general generale gen gral,
    marechal mal, president presidente pres, burgemeester burg, burgermeister bgm, santa sta, santo sto,
    and und et y en, county co, extension ext, mountain mtn, center centre ctr, martinlutherking mlk"""
)
ARTICLES = _words(
    "the de del dela la las los el le les l d du des da do das dos di della delle dei degli van"
)
PREPOSITIONS = _words("im in am an auf bei beim zum zur der dem den")  # people leave them out: "Im Feld"
ORDINALS = {
    word: number
    for number, word in enumerate(
        [
            "first",
            "second",
            "third",
            "fourth",
            "fifth",
            "sixth",
            "seventh",
            "eighth",
            "ninth",
            "tenth",
            "eleventh",
            "twelfth",
            "thirteenth",
            "fourteenth",
            "fifteenth",
            "sixteenth",
            "seventeenth",
            "eighteenth",
            "nineteenth",
            "twentieth",
        ],
        1,
    )
} | {"thirtieth": 30, "fortieth": 40, "fiftieth": 50, "sixtieth": 60, "premier": 1}
TENS = {"twenty": 20, "thirty": 30, "forty": 40, "fifty": 50, "sixty": 60}

NUMBER_MARKS = _words("# no nr n num numero nummer number")
NUMBER_SUFFIXES = _words("bis ter quater")
# A number after one of these is not the house's.
UNITS = _words(
    """apt apartment flat unit suite ste room rm floor fl flr level bldg building block lot space spc trailer
    box wohnung whg top stock stiege tur etage zimmer app appt appartement bat batiment porte piso planta
    puerta pta apto apartamento depto dpto esc escalera bloque andar sala bloco interno int scala piano bus
    verdieping"""
)
REMARKS = UNITS | _words(
    """rear front back side upper lower upstairs downstairs basement bsmt ground left right door penthouse
    links rechts mitte hinten hinterhaus vorderhaus erdgeschoss obergeschoss dachgeschoss parterre gauche
    droite rdc cedex izq izda izquierda dcha derecha bajo atico esq esquerdo dto direito fundos hoog huis bis
    ter"""
)
# They follow a town, and say too little to choose a street by.
REGIONS = _words(
    """usa unitedstates unitedstatesofamerica america canada mexico unitedkingdom england scotland wales
    ireland australia newzealand germany deutschland austria osterreich switzerland schweiz suisse svizzera
    liechtenstein furstentumliechtenstein france belgium belgique belgie luxembourg netherlands nederland
    spain espana portugal brazil brasil italy italia monaco alabama alaska arizona arkansas california
    colorado connecticut delaware florida georgia hawaii idaho illinois indiana iowa kansas kentucky
    louisiana maine maryland massachusetts michigan minnesota mississippi missouri montana nebraska nevada
    newhampshire newjersey newmexico newyork northcarolina northdakota ohio oklahoma oregon pennsylvania
    rhodeisland southcarolina southdakota tennessee texas utah vermont virginia washington westvirginia
    wisconsin wyoming districtofcolumbia alberta britishcolumbia manitoba newbrunswick newfoundland
    novascotia ontario princeedwardisland quebec saskatchewan"""
)
