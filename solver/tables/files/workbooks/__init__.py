"""Workbooks to sheets, one file a format.

calamine reads them all, but hides number formats and turns `#N/A` into an empty cell, which would mean
"cannot run here". openpyxl and odfpy are several times too slow for 50,000 operations, and pyxlsb knows
no dates. So only .xls goes through a library.
"""
