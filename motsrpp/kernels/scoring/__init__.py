"""What a plan costs, which penalties it pays, and which moves and plans are kept."""
