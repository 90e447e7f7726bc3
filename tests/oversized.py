"""Inputs past each limit. Most are gzip, whose pieces can be repeated, so that they cost little to make."""

import gzip
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

MIB = 2**20
BILLION = 10**9
SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f'xmlns="{SCHEMAS}/spreadsheetml/2006/main"'
LINKS = f"{SCHEMAS}/officeDocument/2006/relationships"
INSTANCE = '{"type":"instance","format":1,"name":"big","objectives":["cost"],"depot":{"id":0,"x":0,"y":0},'
CUSTOMER = '{"id":1,"x":1,"y":1}'


def repeated(start, piece, count, end=""):
    """The gzip of `start`, `count` times `piece`, and `end`."""
    at_once = max(1, MIB // len(piece))
    first, many, last = (start, piece * at_once, piece * (count % at_once) + end)
    packed = [gzip.compress(text.encode(), 1) for text in (first, many, last)]
    return packed[0] + packed[1] * (count // at_once) + packed[2]


def workbook(rows, *, sheets=1, shared="", claim="", before="", after="", more=()):
    """An xlsx from the XML of a sheet's rows and of the shared texts. `claim` is what their list says."""
    numbers = range(1, sheets + 1)
    names = "".join(f'<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    links = "".join(
        f'<Relationship Id="r{n}" Type="{LINKS}/worksheet" Target="worksheets/sheet1.xml"/>' for n in numbers
    )
    book = f'<Relationship Id="r1" Type="{LINKS}/officeDocument" Target="xl/workbook.xml"/>'
    relationships = f'<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{{}}</Relationships>'
    sheet = f"<worksheet {MAIN}>{before}<sheetData>{rows}</sheetData>{after}</worksheet>"
    return zipped(
        {
            "_rels/.rels": relationships.format(book),
            "xl/workbook.xml": f'<workbook {MAIN} xmlns:r="{LINKS}"><sheets>{names}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": relationships.format(links),
            "xl/sharedStrings.xml": f"<sst {MAIN} {claim}>{shared}</sst>",
            "xl/worksheets/sheet1.xml": sheet,
            **dict(more),
        }
    )


def zipped(members):
    file = BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def repeating_ods(rows, columns):
    """An ods whose one cell claims to be repeated."""
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="float"/>'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    return zipped({"content.xml": f'<table:table table:name="S">{row}</table:table>'})


def sheet_row(*cells):
    """A row of numbers and texts."""
    forms = {int: "<c><v>{}</v></c>", str: '<c t="inlineStr"><is><t>{}</t></is></c>'}
    return f"<row>{''.join(forms[type(cell)].format(cell) for cell in cells)}</row>"


def tsplib(dimension, kind, section):
    return f"DIMENSION: {dimension}\nEDGE_WEIGHT_TYPE: {kind}\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n{section}\n"


def matrix_stream(size):
    row = f"[{'0,' * (size - 1)}0]"
    start = f'{INSTANCE}"customers":[{CUSTOMER}],"travel":{{"metric":"matrix","distances":['
    return repeated(start, f"{row},", size - 1, f"{row}]}}}}\n")


def listing(key, item, count):
    """A stream whose instance has a long list."""
    start = f'{INSTANCE}"travel":{{"metric":"euclidean"}},"customers":[{CUSTOMER}],"{key}":['
    return repeated(start, f"{item},", count - 1, f"{item}]}}\n")


def long_column_name():
    return f"id,x,y,profit,{'n' * 100_000}\n" + "".join(f"{job},1,2,3,a\n" for job in range(6000))
