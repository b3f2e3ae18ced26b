"""The one model of a leg: how long it takes, when it may leave, what it may carry, what it costs.

The state, the reasons and the solver's packing all ask here. The checker does not: it works every
rule out again, so that each checks the other.
"""
