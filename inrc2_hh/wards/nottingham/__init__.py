"""The .ros files of Burke and Curtois's Nottingham collection, said in the model's own rules.

`reader` is the way in. `schema` refuses what is not known, `period` and `nurse` hold the file's
facts, and `rulebook` gathers into few rules what the other modules charge for each element.
"""
