"""A plan against a day that does not go to plan: its chances, and the hedges that pay."""
