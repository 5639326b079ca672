"""Bytes to sheets of text: archives, encodings, delimited text, workbooks and benchmark formats."""
