"""Reading users' files and messages, and writing results. Bad input raises InputError."""
