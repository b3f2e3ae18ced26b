"""Who may use the service: tokens, roles and the rate limit."""
