"""From the rows of a job list to sites, and which of them are planned."""
