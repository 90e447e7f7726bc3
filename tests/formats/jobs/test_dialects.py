"""One day, written as many firms would write it, is one instance."""

import csv
import io
import random
from datetime import date, timedelta

import pytest
from babel.dates import format_date

from tests.formats.jobs.lists import day

MONDAY = date(2027, 2, 15)
FIELDS = ("id", "lat", "lon", "profit", "service", "window", "from", "to", "status", "date", "urgency")
HEADERS = {
    "en": "WO#/Call No/Case number|Lat/Site latitude|Lng/Site longitude|Quote/Job value/Price inc VAT|"
    "Est. duration/Labour/Job length/Time needed|Appointment/Booked slot/Promised time/Service window|"
    "Scheduled start/order_start_time/Slot start/Arrive after/open 1/completeAfter|"
    "Scheduled end/order_end_time/Slot end/Arrive before/close 1/completeBefore|Status|Visit date|Priority",
    "es": "Nº aviso|Latitud|Longitud|Precio sin IVA|Tiempo estimado|Horario/Cita|"
    "Hora inicio|Hora fin|Estado|Fecha|Prioridad",
    "de": "Auftragsnummer|Breitengrad|Längengrad|Betrag|Dauer in Minuten/Zeitaufwand|Termin/Uhrzeit|"
    "Frühestens|Spätestens|Status|Datum|Priorität",
    "fr": "N° intervention|Latitude|Longitude|Prix TTC|Durée prévue|Plage horaire/RDV|"
    "Heure début|Heure fin|État|Date|Priorité",
    "pt": "Nº OS|Latitude|Longitude|Valor total|Tempo previsto|Janela|"
    "Hora de início|Hora de fim|Situação|Data|Prioridade",
    "it": "N. ordine|Latitudine|Longitudine|Importo|Durata|Fascia oraria|Dalle|Alle|Stato|Data|Priorità",
    "nl": "Bonnummer|Breedtegraad|Lengtegraad|Bedrag|Duur|Tijdvak|Begintijd|Eindtijd|Status|Datum|Prioriteit",
}
# A span, a length in minutes, and the words for open, cancelled, normal and urgent.
WORDS = {
    "en": ("between {} and {}", "{} mins", "Booked", "Canceled", "Normal", "Urgent"),
    "es": ("{} a {}", "{} minutos", "Pendiente", "Anulado", "Media", "Urgente"),
    "de": ("{} bis {} Uhr", "{} Min.", "offen", "storniert", "mittel", "dringend"),
    "fr": ("de {} à {}", "{} mn", "À faire", "Annulée", "Normale", "Urgent"),
    "pt": ("das {} às {}", "{} minutos", "Aberta", "Cancelada", "Média", "Urgente"),
    "it": ("dalle {} alle {}", "{} minuti", "Aperto", "Annullato", "Media", "Urgente"),
    "nl": ("van {} tot {} uur", "{} minuten", "Gepland", "Geannuleerd", "Normaal", "Spoed"),
}
CLOCKS = ("{h:02}:{m:02}", "{h}:{m:02}", "{h}h{m:02}", "{h:02}:{m:02}:00", "{twelve}:{m:02} {half}")
LENGTHS = ("{t}", "{h}:{m:02}", "PT{t}M", "{h}h{m:02}", None)


def random_jobs(rng):
    for number in range(8):
        opens = rng.randrange(8 * 60, 15 * 60, 30)
        yield {
            "id": f"{number + 1:03}",
            "at": (round(rng.uniform(37.3, 37.5), 5), round(rng.uniform(-6.1, -5.9), 5)),
            "profit": rng.randrange(2000, 200_000) / 100,
            "service": rng.randrange(15, 180, 15),
            "span": (opens, opens + rng.choice([60, 120, 240])) if number % 4 else (None, None),
            "cancelled": number == 5,
            "date": MONDAY + timedelta(days=number == 6),
            "urgency": rng.choice([1, 5]),
        }


def written(jobs, rng):
    language = rng.choice(list(HEADERS))
    span, in_words, *words = WORDS[language]
    choice, mark = rng.randrange(60), "." if language == "en" else ","
    names = [options.split("/") for options in HEADERS[language].split("|")]
    header = {field: options[choice % len(options)] for field, options in zip(FIELDS, names, strict=True)}
    clock, length, span = rng.choice(CLOCKS), rng.choice(LENGTHS), rng.choice([span, "{}-{}", "{} – {}"])
    money, dates = rng.choice(["{}", "{} €", "EUR {}"]), rng.choice(["yyyy-MM-dd", "short", "medium", "long"])

    def time(form, t):
        h, m = divmod(t, 60)
        return form.format(t=t, h=h, m=m, twelve=(h - 1) % 12 + 1, half="PM" if h >= 12 else "AM")

    def row(job):
        ends = ["" if end is None else time(clock, end) for end in job["span"]]
        numbers = [str(job["at"][0]), str(job["at"][1]), money.format(f"{job['profit']:.2f}")]
        service = time(length, job["service"]) if length else in_words.format(job["service"])
        when = (ends[0] and span.format(*ends), *ends)
        states = (
            words[job["cancelled"]],
            format_date(job["date"], dates, language),
            words[2 + (job["urgency"] > 1)],
        )
        return dict(
            zip(
                FIELDS,
                (job["id"], *(n.replace(".", mark) for n in numbers), service, *when, *states),
                strict=True,
            )
        )

    unused = rng.choice([{"window"}, {"from", "to"}])
    fields = rng.sample([field for field in FIELDS if field not in unused], len(FIELDS) - len(unused))
    file = io.StringIO()
    writer = csv.DictWriter(file, fields, delimiter=rng.choice(",;\t"), extrasaction="ignore")
    writer.writerows([header, *map(row, jobs)])
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


@pytest.mark.parametrize("seed", range(6))
def test_every_dialect_gives_the_same_day(seed):
    rng = random.Random(seed)
    jobs = list(random_jobs(rng))
    expected = [
        (job["id"], job["at"], job["profit"], job["service"], job["span"], job["urgency"])
        for job in jobs
        if not job["cancelled"] and job["date"] == MONDAY
    ]
    for _ in range(15):
        data = written(jobs, rng)
        instance = day(data, date=MONDAY, service=None)
        found = [(s.id, s.at, s.profit, s.service, *s.spans, s.urgency) for s in instance.customers]
        assert found == expected, data
        assert [job.reason for job in instance.set_aside] == ["cancelled", "booked for 2027-02-16"]
