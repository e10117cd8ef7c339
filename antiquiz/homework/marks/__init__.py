"""Writing marks: our gradebook, and a column of the platform's export."""
