"""What the elements of a built model can report, and where they stand."""
