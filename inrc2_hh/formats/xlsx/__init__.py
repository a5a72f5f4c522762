"""Editing a workbook in place (Office Open XML, ECMA-376).

A workbook is a zip file of parts. Only the elements that are asked for are changed, and every other
part is copied byte for byte, so nothing is lost for being unknown to us.
"""
