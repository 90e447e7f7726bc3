"""The report: the dispatcher's page (page.py), a technician's (technician.py), or a picture (still.py).

The pages are put together from assets/. The scripts share one scope, in the order that page.py lists.
"""
