"""A dispatcher's job list, from bytes to an instance. `day.read_jobs` is the way in.

`tables` turns a file of any format into rows of cells; `columns`
says what each column means; `rows` makes sites of the rows; `day` adds depot, travel and rules.
`team` reads the team file.
"""
