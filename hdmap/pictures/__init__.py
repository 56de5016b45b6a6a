"""What each picture shows, worked out once, with the standard library alone."""
