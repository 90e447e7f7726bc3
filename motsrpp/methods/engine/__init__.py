"""What every method runs on: threads, the archive and the encoded problem."""
