"""The whole names by which columns are known, and the units that a name may give."""

from motsrpp.formats.jobs.vocabulary import data_file, meaning_of

SYNONYMS: dict[str, list[str]] = data_file("names")["job"]
OWN, SYNONYM, LOOSE = range(3)
MEANINGS = {
    name: (field, rank)
    for field, synonyms in SYNONYMS.items()
    for rank, names in enumerate((field, *synonyms))
    for name in names.split()
}

MINUTES_OF = {"hours": 60.0, "minutes": 1.0, "seconds": 1 / 60}
# Minutes in each unit that a header may name, as in "Duration (h)" or "service_seconds".
# These are also words for the time of day, as in "Hora inicio" and "Start time".
_NOT_UNITS = ("time", "hora", "heure", "ora", "uur", "u", "second", "t")
TIME_UNITS = {
    word: MINUTES_OF[unit]
    for word, unit in meaning_of("length").items()
    if unit in MINUTES_OF and word not in _NOT_UNITS
}
# A name is the same with and without these. Under other units it is a guess, which cannot make a list fail.
PLAIN_UNITS = frozenset(data_file("names")["units"]["time"].split())
CURRENCY_CODES = "eur usd gbp chf cad aud nzd jpy cny inr mxn brl ars clp cop zar sek nok dkk pln czk huf ron"
OTHER_UNITS = frozenset(f"deg degrees dd wgs84 euro euros {CURRENCY_CODES}".split())
