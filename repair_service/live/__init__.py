"""The live loop: repairing each day as its log grows, and sending its plans to subscribers."""
