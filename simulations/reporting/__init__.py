"""What every report for a manager shares: its page, tables, plots and intervals."""
