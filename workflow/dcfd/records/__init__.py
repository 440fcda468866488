"""Ground-motion records, from the files that people have."""
