"""What users' programs call, where that is more than the core has."""
