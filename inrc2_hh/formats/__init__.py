"""Bytes to problem objects and back. Nothing else knows how a ward's files are spelt."""
