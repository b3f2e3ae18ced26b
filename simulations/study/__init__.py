"""What repair is worth: the same days and disruptions, flown under each policy."""
