"""Telling other systems of plans and alarms, as https://www.standardwebhooks.com specifies."""
