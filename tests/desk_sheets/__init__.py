"""Invented sheets of the kind that transfer desks keep, and the means to write them."""
