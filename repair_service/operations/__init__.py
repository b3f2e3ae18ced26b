"""What an operator relies on: logs, metrics, backups, archives and the compile cache."""
