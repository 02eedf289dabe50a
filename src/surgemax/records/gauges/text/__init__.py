"""Bytes to text: archives, workbooks and encodings."""
