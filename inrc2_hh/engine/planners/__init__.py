"""The dynamic programs that find one nurse's cheapest row."""
