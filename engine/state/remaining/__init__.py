"""What remains: where each aircraft comes free, who is waiting, and any legs that are settled."""
