"""A workbook with edits that are not saved yet, and all that the planner's page asks of it.

    the saved workbook ── edited tables ──▶ the ward ── edited roster ──▶ what is shown and searched

Edits are laid over the document that was read, which is quick. Only saving touches the workbook.
"""
