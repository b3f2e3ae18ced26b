"""From events to the day as it stands.

`facts` is the state itself. `log` admits events and folds them into it, `flown` works out what has
been flown, and `remaining` works out what is left for the optimiser.
"""
