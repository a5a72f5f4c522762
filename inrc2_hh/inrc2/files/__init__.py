"""The competition's four kinds of file, in text, XML and JSON.

Each of the three formats parses to one tree, laid out as the JSON files are, with a line number
on every node. `build` turns that tree into problem objects; `document` goes the other way.
"""
