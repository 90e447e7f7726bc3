"""Made-up instances, and seeded draws for studies whose own data are unpublished."""
