"""The service's side of the weather: taking reports in, proposing changes and applying them."""
