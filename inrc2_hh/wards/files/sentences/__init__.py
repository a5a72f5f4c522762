"""Rules in a planner's words, such as "at most 3 nights in a row".

    text ──tokens──▶ words ──grammar──▶ each way to part them into phrases ──forms──▶ rules

A form must use up every phrase. A sentence is taken only if all its readings give the same rules.
"""

from inrc2_hh.wards.files.sentences.cells import ONE_OF_THE_DAYS
from inrc2_hh.wards.files.sentences.examples import EXAMPLES
from inrc2_hh.wards.files.sentences.reader import Sentences

__all__ = ["EXAMPLES", "ONE_OF_THE_DAYS", "Sentences"]
