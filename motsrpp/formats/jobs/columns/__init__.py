"""What each column of a job list means, by its name and by its cells."""
