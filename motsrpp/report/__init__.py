"""The report: one self-contained web page (page.py), or a still picture (still.py).

The page is put together from assets/. Its scripts share one scope, in the order that page.py lists.
"""
