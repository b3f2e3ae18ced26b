"""What a crew sees through its link, and what it may report."""
