"""What the stages hand to one another, and where a study's results live."""
