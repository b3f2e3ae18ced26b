"""`python -m repair_service` is the `skymend` command."""

from repair_service.cli.app import main

if __name__ == "__main__":
    main()
