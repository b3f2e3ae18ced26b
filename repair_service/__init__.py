"""The Skymend service and command line."""
