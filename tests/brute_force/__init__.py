"""The optimum by trying everything, read from the JSON documents with nothing from the engine.

Slow and plain on purpose: every order of stops for every aircraft, then every way of sharing the
requests out.
"""
