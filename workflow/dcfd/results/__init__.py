"""The typed, versioned files that stages hand on, and the folder that holds them. Reading one never runs code."""
