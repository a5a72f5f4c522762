"""A nurse's row as *tracks*: one word of 64 bits for each duty, with a bit for each day.

The rules are limits on runs, forbidden successions, requests, and an *end value*: a table by the
last run, the weekends worked and the days worked. Runs are costed by automata that read a track
seven bits at a time.

A window may *fork*, as in two-stage stochastic programming. After the real week, each further week
of a row is a *future*: one scenario of next week's demand. All futures follow the real Sunday, and
the real week counts once for each of them.

    bits of a row   0..6      7..13      14..20     21..27
                    real --+- future 1
                           +------------ future 2
                           +----------------------- future 3
"""
