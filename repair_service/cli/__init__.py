"""The `skymend` command."""
