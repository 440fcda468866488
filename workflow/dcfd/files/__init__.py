"""Reading the files that users type, and writing ours safely."""
