"""The Skymend engine."""
