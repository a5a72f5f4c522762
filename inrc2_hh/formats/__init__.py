"""Bytes to problem objects and back. Nothing else knows how a ward's files are spelt.

Each of the three formats parses to one tree, laid out as the JSON files are, with a line number
on every node. `build` turns that tree into problem objects; `document` goes the other way.
"""
