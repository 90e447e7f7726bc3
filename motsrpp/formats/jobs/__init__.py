"""A dispatcher's job list, from bytes to an instance. `day.read_jobs` is the way in.

`tables` turns a file of any format into rows; `columns` says what each column means, with the words of
`vocabulary`; `cells` reads single values; `rows` makes sites of the rows; `day` adds the depot, `matrices`
and the rules. `team` reads the team file, and `vroom` a VROOM problem.
"""
