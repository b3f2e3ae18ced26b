"""What has been flown: the frozen legs, who was on them, and who was set down."""
