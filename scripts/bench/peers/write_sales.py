"""Saves the rows of a CSV file as Parquet or as a workbook: write_sales.py FROM TO"""

import sys

import xlsxwriter
from pyarrow import csv, parquet

source, target = sys.argv[1:]
table = csv.read_csv(source)
if target.endswith(".parquet"):
    parquet.write_table(table, target, compression="zstd" if "zstd" in target else "snappy")
else:
    with xlsxwriter.Workbook(target, {"default_date_format": "yyyy-mm-dd"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, table.column_names)
        for line, row in enumerate(table.to_pylist(), 1):
            sheet.write_row(line, 0, row.values())
